"""Runs a released program, kills it with work under way, and saves its database, backups and answers. See ../README.md."""

import argparse
import gzip
import json
import re
import socket
from datetime import UTC, datetime
from pathlib import Path
from typing import Any
from urllib.parse import quote

import tenants
from rig import OPERATOR_KEY, Client, Database, Receiver, join, private_postgres, serving, wait_until

PASSWORD = "a password of the tests"
DIGEST_ADDRESS = "digest@example.org"
EVENT_TYPES = """
    tenant_created policy_changed benchmark_imported benchmark_removed model_adopted model_removed
    statement_submitted statement_restated statement_relabelled statement_withdrawn enterprise_described
    failure_recorded failure_retracted rule_saved rule_deleted calendar_set mute_set
    alert_raised alert_acknowledged alert_held alert_relabelled alert_lapsed alert_resolved alert_unmuted
""".split()

# These triggers keep the program at the moment of the kill, so that the moment does not depend on luck. They are not in the dump.
HOLD_JOBS = """
    create schema hold;
    create function hold.skip() returns trigger language plpgsql as 'begin return null; end';
    create trigger hold before update on hangfire.jobqueue for each row execute function hold.skip();
"""
HOLD_WORK = """
    create function hold.stall() returns trigger language plpgsql as 'begin perform pg_sleep(3600); return new; end';
    create trigger hold before update on monitoring.mt_doc_fit for each row execute function hold.stall();
    create trigger hold before insert on monitoring.members for each row execute function hold.stall();
    create trigger hold before update on monitoring.mt_doc_import for each row
        when (old.data::text ~* '"cursor": "') execute function hold.stall();
"""
LET_GO = """
    select pg_terminate_backend(pid, 10000) from pg_stat_activity where backend_type = 'client backend' and pid <> pg_backend_pid();
    drop schema hold cascade;
"""


def write(path: Path, text: str) -> None:
    path.write_bytes(gzip.compress(text.encode(), mtime=0))


def new_tenant(site: str, tenant: str) -> Client:
    body = {"id": tenant, "name": f"Demo {tenant}", "currency": "UAH"}
    return Client(site, Client(site, OPERATOR_KEY).call("POST", "/tenants", body)["api_key"])


def add_keys(admin: Client) -> dict[str, str]:
    keys = {"admin": admin.key}
    for role in ["analyst", "viewer", "submitter"]:
        body = {"name": f"The {role}", "role": role, "enterprises": ["BAKERY"] if role == "submitter" else None}
        keys[role] = admin.call("POST", "/keys", body)["api_key"]
    return keys


def add_person(admin: Client, role: str) -> dict[str, str]:
    email = f"{role}@example.org"
    name = f"Demo {role}"
    invitation = admin.call("POST", "/invitations", {"email": email, "role": role})
    return {"email": email, "name": name, "password": PASSWORD, "cookie": join(admin.site, invitation["path"], name, PASSWORD)}


def leave_retry(admin: Client, receiver: Receiver, subscription: str) -> None:
    wait_until("all is delivered", lambda: not admin.call("GET", f"/subscriptions/{subscription}/deliveries?status=pending")["items"])
    receiver.is_down = True
    tenants.submit(admin, "DAIRY", "2024Q4", tenants.INSOLVENT)
    tenants.scan(admin)
    wait_until("the webhook is refused", lambda: receiver.refused)


def describe(admin: Client, from_events: list[str], other: list[str]) -> dict[str, Any]:
    common = ["/assessments?format=csv&ratios=true", "/alerts?limit=1000", "/enterprises", "/rules", "/policy"]
    return {"key": admin.key, "from_events": admin.answers(common + from_events), "other": admin.answers(["/imports", "/keys", *other])}


def describe_holding(admin: Client, times: list[str]) -> dict[str, Any]:
    from_events = ["/calendar", "/mutes?ended=true", "/policy/versions", "/benchmarks"]
    for code in ["BAKERY", "GEN-H01"]:
        from_events += [f"/enterprises/{code}/{view}" for view in ["history", "statements", "assessments/2024Q4"]]
    for time in times:
        from_events += [f"/assessments?format=csv&as_of={quote(time)}", f"/enterprises/BAKERY/statements?as_of={quote(time)}"]
    problems = [f"/imports/{job['id']}/problems" for job in admin.call("GET", "/imports")["items"]]
    return describe(admin, from_events, ["/people", *problems])


def run_until_killed(program: Path, database: Database, folder: Path) -> dict[str, Any]:
    receiver = Receiver()
    census_file = tenants.census_file(program)
    with serving(program, database) as site:
        database.query(HOLD_JOBS)
        holding = new_tenant(site, "holding")
        register = new_tenant(site, "register")
        census = new_tenant(site, "census")
        notes: dict[str, Any] = {"keys": add_keys(holding), "people": [add_person(holding, role) for role in ["admin", "analyst"]]}
        notes["invitation"] = census.call("POST", "/invitations", {"email": "invited@example.org", "role": "viewer"})["path"]
        webhook = holding.call("POST", "/subscriptions", {"channel": "webhook", "url": receiver.url, "rules": ["critical-state"]})
        holding.call("POST", "/subscriptions", {"channel": "email", "address": DIGEST_ADDRESS, "digest": "day"})
        tenants.fill_register(program, register)
        times = tenants.fill_holding(program, holding, register)

        enqueued = "select distinct invocationdata from hangfire.job where statename = 'Enqueued'"
        recurring = database.query("select value from hangfire.set where key = 'recurring-jobs'")
        wait_until("every recurring job is enqueued", lambda: len(database.query(enqueued)) == len(recurring))

        leave_retry(holding, receiver, webhook["id"])
        notes["webhook"] = {"subscription": webhook["id"], "secret": webhook["secret"], "url": receiver.url} | receiver.refused[0]
        notes["tenants"] = {
            "holding": describe_holding(holding, times),
            "register": describe(register, ["/outcomes", "/model"], []),
        }
        (folder / "holding.backup.gz").write_bytes(holding.send("GET", "/backup"))
        (folder / "register.backup.gz").write_bytes(register.send("GET", "/backup"))

        database.query(HOLD_WORK)
        notes["fit"] = {"id": register.call("POST", "/fits", {"seed": 2, "adopt": False})["id"]}
        notes["import"] = {"key": census.key, "id": census.call("POST", "/imports?peer=true", census_file)["id"]}
        stalled = "select pid from pg_stat_activity where wait_event = 'PgSleep'"
        wait_until("the fit, the import and the projection stall", lambda: len(database.query(stalled)) == 3)
    notes["killed_at"] = datetime.now(UTC).isoformat()
    database.query(LET_GO)
    return notes


def save_dump(database: Database, folder: Path) -> None:
    if missing := set(EVENT_TYPES) - set(database.query("select distinct type from monitoring.mt_events")):
        raise RuntimeError(f"No event of these types was stored: {sorted(missing)}")
    # Hangfire and Wolverine name their nodes after the machine.
    machine = re.compile(rf"\b{re.escape(socket.gethostname())}\b", re.IGNORECASE)
    write(folder / "database.sql.gz", machine.sub("node", database.dump()))


def let_release_finish(program: Path, database: Database, notes: dict[str, Any]) -> None:
    """Notes what the release itself makes of the work that it left."""
    with serving(program, database) as site:
        census = Client(site, notes["import"]["key"])
        job = f"/imports/{notes['import']['id']}"
        wait_until("the import is done", lambda: census.call("GET", job)["status"] == "done")
        counts = ["total", "accepted", "restated", "unchanged", "refused"]
        finished = census.call("GET", job)
        notes["import"]["counts"] = {count: finished[count] for count in counts}
        notes["import"]["answers"] = census.answers([f"{job}/problems", "/assessments?format=csv&peer=true&period=2024Q4", "/cohorts"])

        register = Client(site, notes["tenants"]["register"]["key"])
        fit = f"/fits/{notes['fit']['id']}"
        wait_until("the fit is done", lambda: register.call("GET", fit)["status"] == "done")
        notes["fit"]["observations"] = register.call("GET", fit)["observations"]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("program", type=Path, help="the released program")
    parser.add_argument("postgres", type=Path, help="the folder of initdb and pg_dump, of the oldest PostgreSQL that is supported")
    parser.add_argument("folder", type=Path, help="a new folder for the files")
    arguments = parser.parse_args()
    arguments.folder.mkdir()
    with private_postgres(arguments.postgres) as database:
        notes = run_until_killed(arguments.program, database, arguments.folder)
        save_dump(database, arguments.folder)
        let_release_finish(arguments.program, database, notes)
    write(arguments.folder / "answers.json.gz", json.dumps(notes | {"digest_address": DIGEST_ADDRESS}, indent=1))


if __name__ == "__main__":
    main()
