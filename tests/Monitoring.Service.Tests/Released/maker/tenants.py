"""Fills the tenants with generated data, through the API, so that they hold every type of event."""

import csv
import io
from datetime import UTC, datetime, timedelta
from pathlib import Path
from typing import Any

from rig import Client, output_of

Row = dict[str, str]

SAMPLES = Path(__file__).parents[4] / "samples"
SOUND = {
    "total_assets": 8000, "current_assets": 5000, "inventories": 1200, "receivables": 1500, "cash": 2100, "equity": 5200,
    "current_liabilities": 2000, "short_term_debt": 400, "revenue": 12000, "cost_of_sales": 7500, "operating_profit": 3100,
    "pretax_profit": 3000, "net_profit": 2500,
}
INSOLVENT = SOUND | {
    "current_assets": 1000, "inventories": 900, "receivables": 90, "cash": 10, "equity": -2500, "current_liabilities": 10000,
    "cost_of_sales": 15000, "operating_profit": -4000, "pretax_profit": -4500, "net_profit": -4500,
}


def generate(program: Path, options: str) -> list[Row]:
    return list(csv.DictReader(io.StringIO(output_of(program, "generate", "--last", "2024Q4", *options.split()))))


def table(rows: list[Row], columns: list[str] | None = None) -> str:
    text = io.StringIO()
    writer = csv.DictWriter(text, columns or list(rows[0]), extrasaction="ignore")
    writer.writeheader()
    writer.writerows(rows)
    return text.getvalue()


def submit(client: Client, code: str, period: str, items: dict[str, int], name: str | None = None) -> str:
    """Gives the time at which the statement was recorded."""
    body = {"months": 12, "sector": "10.71", "name": name, "items": items}
    return str(client.call("PUT", f"/enterprises/{code}/statements/{period}?wait=true", body)["recorded_at"])


def scan(admin: Client) -> None:
    admin.call("POST", "/scans?wait=true")


def policy(crisis_below: float) -> dict[str, Any]:
    grades = [{"id": "A", "level": "ok", "bound": crisis_below}, {"id": "C", "level": "crisis"}]
    scorecard = {"id": "scorecard", "name": "Scorecard", "terms": [{"weight": 1, "ratio": "current_ratio", "max": 3}], "grades": grades}
    return {"min_peers": 8, "rates": {"2024": {"inflation": 0.05, "deposit_rate": 0.13}}, "methods": [scorecard]}


def fill_register(program: Path, admin: Client) -> None:
    """Enough enterprises for a benchmark, and enough failures for a model."""
    rows = generate(program, "--enterprises 72 --quarters 1 --sectors 1")
    admin.call("POST", "/imports?wait=true", table(rows))
    weakest = sorted(rows, key=lambda row: float(row["net_profit"]) / float(row["total_assets"]))
    failures = [{"enterprise": row["enterprise"], "failed_on": "2025-06-30"} for row in weakest[:33]]
    admin.call("POST", "/outcomes", table(failures))
    admin.call("DELETE", f"/enterprises/{failures[-1]['enterprise']}/outcome")
    fit = admin.call("POST", "/fits?wait=true", {"base_rate": 0.02})
    if not fit["adopted"]:
        raise RuntimeError(f"The model was not adopted: {fit['reason']}")
    admin.call("DELETE", "/model?wait=true")
    admin.call("POST", f"/fits/{fit['id']}/adoption?wait=true")
    scan(admin)


def fill_holding(program: Path, admin: Client, register: Client) -> list[str]:
    """Gives some times along the way, for as_of."""
    admin.call("POST", "/imports?wait=true", table(generate(program, "--scenario holding --enterprises 5 --quarters 5")))
    admin.call("POST", "/imports?wait=true", (SAMPLES / "faults.csv").read_text())
    mistake = admin.call("POST", "/imports?wait=true", table(generate(program, "--scenario holding --enterprises 6 --quarters 1 --seed 2")))
    times = [submit(admin, "BAKERY", "2022Q4", SOUND)]
    admin.call("POST", f"/imports/{mistake['id']}/undo?wait=true")

    dropped = admin.call("POST", "/benchmarks?wait=true", register.send("GET", "/benchmarks/export?name=Draft").decode())
    times.append(submit(admin, "BAKERY", "2023Q4", SOUND))
    admin.call("DELETE", f"/benchmarks/{dropped['id']}?wait=true")
    admin.call("POST", "/benchmarks?wait=true", register.send("GET", "/benchmarks/export").decode())
    admin.call("PUT", "/policy?wait=true", {"version": 0, "policy": policy(crisis_below=1), "comment": "Our own scorecard"})

    times.append(submit(admin, "BAKERY", "2023Q4", INSOLVENT))
    submit(admin, "BAKERY", "2023Q4", INSOLVENT, name="Пекарня «Колос»")
    admin.call("DELETE", "/enterprises/BAKERY/statements/2022Q4?wait=true")
    admin.call("PATCH", "/enterprises/BAKERY?wait=true", {"group": "Food", "tags": ["bread"]})
    raise_alerts(admin)
    return times


def raise_alerts(admin: Client) -> None:
    both = {"kind": "several", "methods": ["scorecard", "bankruptcy_warning"], "at_least": 2}
    admin.call("POST", "/rules", {"id": "both", "name": "Both at crisis", "condition": both})
    admin.call("DELETE", "/rules/sharp-fall")
    calendar = {"days_after_quarter": 30, "days_after_year": 59, "frequency": "quarterly", "enterprises": {"BAKERY": "yearly"}}
    admin.call("PUT", "/calendar", calendar)
    until = (datetime.now(UTC) + timedelta(days=30)).isoformat()
    admin.call("POST", "/mutes", {"reason": "Filings are paused", "until": until, "rule": "overdue"})
    mute = admin.call("POST", "/mutes", {"reason": "Under review", "until": until, "enterprise": "BAKERY"})
    submit(admin, "MILL", "2024Q4", INSOLVENT)
    scan(admin)

    # The next scan unmutes, holds, relabels and resolves.
    alert = admin.call("GET", "/alerts?enterprise=BAKERY&rule=critical-state")["items"][0]
    admin.call("POST", f"/alerts/{alert['id']}/acknowledgement", {"comment": "Seen"})
    admin.call("DELETE", f"/mutes/{mute['id']}")
    submit(admin, "BAKERY", "2024Q4", INSOLVENT)
    admin.call("PATCH", "/rules/both", {"name": "Two methods at crisis", "severity": "critical"})
    submit(admin, "MILL", "2024Q4", SOUND)
    scan(admin)

    # An alert lapses when only the policy takes its condition away.
    admin.call("PUT", "/policy?wait=true", {"version": 1, "policy": policy(crisis_below=0.05)})
    scan(admin)


def census_file(program: Path) -> str:
    """More than the 2,000 statements of an import's first transaction, with few items so that the dump stays small."""
    rows = generate(program, "--enterprises 280 --quarters 8 --sectors 4")
    rows[-1]["total_assets"] = "unreadable"
    labels = ["enterprise", "sector", "period", "months", "unit"]
    return table(rows, [*labels, "total_assets", "current_assets", "equity", "current_liabilities", "revenue", "net_profit"])
