namespace Monitoring.Analysis.Backtests;

/// <summary>What one method or rule said of each observation, in their order. A country has millions, so it is kept in columns.</summary>
/// <param name="judge">What was said at that place in an observation's history.</param>
internal sealed class TrialLog(Func<Observation, int, Trial> judge)
{
    private readonly List<double> scores = [];
    private readonly List<(bool? Alarm, bool Failed)> outcomes = [];

    public IEnumerable<Trial> Trials => scores.Zip(outcomes, (score, outcome) => new Trial(score, outcome.Alarm, outcome.Failed));

    /// <summary>For each failure that was caught, the quarters from the start of the unbroken alarm to the failure.</summary>
    public List<int> Leads { get; } = [];

    public void Add(Observation observation)
    {
        var trial = judge(observation, observation.History.Length - 1);
        scores.Add(trial.Score);
        outcomes.Add((trial.Alarm, trial.Failed));
        if (trial is { Failed: true, Alarm: true })
            Leads.Add(LeadOf(observation));
    }

    private int LeadOf(Observation observation)
    {
        var first = observation.History.Length - 1;
        while (first > 0 && judge(observation, first - 1).Alarm == true)
            first--;
        return Quarter.Containing(observation.FailedOn!.Value) - observation.History[first].Period;
    }
}
