namespace Monitoring.Analysis;

/// <summary>What a value measures, which decides how it is written. Never stored: <see cref="Scoring.Units"/> finds it by id.</summary>
public enum Unit
{
    /// <summary>A number with no unit of its own, such as a term of a formula.</summary>
    Number,

    /// <summary>A method's score, on that method's scale.</summary>
    Score,

    Money,

    /// <summary>Money left over, or lacking if negative. Its sign is what matters.</summary>
    Surplus,

    People,

    MoneyPerPerson,

    PeoplePerMoney,

    Days,

    /// <summary>How many times one amount holds another.</summary>
    Times,

    /// <summary>A part of a whole: 0.5 is half.</summary>
    Share,

    /// <summary>A margin or a return, which is profit over sales or capital: 0.05 is 5%.</summary>
    Return,

    /// <summary>The difference between two margins or returns: 0.05 is five percentage points.</summary>
    ReturnChange,

    /// <summary>A value over that of a year before: 1 is no change.</summary>
    Growth,
}
