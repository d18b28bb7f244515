"""A result against an earlier one, so that only what is new or worse fails."""

import math
from dataclasses import replace

from ifc2seis.result import Baseline, Result
from ifc2seis_rules.findings import SEVERITIES, Finding

from .verdict import status_of

# A smaller change in demand over limit is noise.
_WORSE = 0.02
# These findings name the elements that are at fault, so another element is another fault.
_BY_ELEMENT = ("model.", "member.", "steel.", "foundation.", "pushover.hinges", "pushover.gravity")


def against_baseline(result: Result, earlier: Result, name: str) -> Result:
    before = {finding.id: finding for finding in earlier.findings}
    findings = tuple(
        replace(f, baseline="new" if f.id not in before else "worsened" if _worse(f, before[f.id]) else "known")
        for f in result.findings
    )
    still = {finding.id for finding in findings if finding.severity != "info" or finding.waiver}
    gone = [finding for finding in earlier.findings if finding.severity != "info" and finding.id not in still]
    unchecked = {own.rule for own in result.rules if own.state == "blocked" or own.note.endswith("not asked for")}
    baseline = Baseline(
        name,
        tuple(replace(finding, baseline="") for finding in gone if finding.rule not in unchecked),
        tuple(finding.id for finding in gone if finding.rule in unchecked),
    )
    status = status_of(findings, result.status == "incomplete", result.fail_on)
    return replace(result, findings=findings, baseline=baseline, status=status)


def _worse(now: Finding, before: Finding) -> bool:
    if now.severity != before.severity:
        return SEVERITIES.index(now.severity) < SEVERITIES.index(before.severity)
    spread = now.rule.startswith(_BY_ELEMENT) and bool(set(now.elements) - set(before.elements))
    return spread or _distance(now) > _distance(before) + _WORSE


def _distance(finding: Finding) -> float:
    """From its limit, which may be an upper or a lower one."""
    if finding.demand is None or finding.limit is None:
        return 0.0
    return abs(math.log(max(abs(finding.demand), 1e-9) / max(abs(finding.limit), 1e-9)))
