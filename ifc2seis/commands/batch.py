"""ifc2seis batch"""

from ifc2seis.batch.runner import Batch, run_batch
from ifc2seis.language import Translator
from ifc2seis.output.terminal import console, labelled, progress_bar, table, text
from ifc2seis.result import NOTICE

_STYLES = {"pass": "green", "fail": "red"}


def batch(settings: Batch, say: Translator) -> int:
    """Returns the exit code."""
    with progress_bar() as progress:
        rows = run_batch(settings, progress)
    listing, notes = (
        table(*map(say, ("Model", "Status", "Errors", "Drift / limit", "Utilisation", "Level")), words=2),
        labelled(),
    )
    for row in rows:
        numbers = ("" if own is None else say(f"{own:.2f}") for own in (row.drift_over_limit, row.utilisation))
        status = text(say(row.status), _STYLES.get(row.status, "yellow"))
        listing.add_row(
            text(row.model),
            status,
            "" if row.errors is None else str(row.errors),
            *numbers,
            row.level.replace("beyond ", ">"),
        )
        if row.status not in _STYLES:
            notes.add_row(text(row.model[-24:]), text(say(row.message)))
    screen = console()
    screen.show(listing)
    screen.print()
    notes.add_row(say("Written"), text(say(f"batch.csv, and a folder for each model, in {settings.out}")))
    if reused := sum(row.reused for row in rows):
        notes.add_row(say("Skipped"), text(say(f"{reused} of {len(rows)}, which an earlier run finished")))
    screen.show(notes)
    screen.print(text(say(NOTICE), "italic"))
    statuses = {row.status for row in rows}
    return 3 if statuses - set(_STYLES) else int("fail" in statuses)
