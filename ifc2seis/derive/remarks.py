"""Findings about the model, and the repairs made to it."""

from ifc2seis.result import Repair
from ifc2seis_analysis.units import Floats
from ifc2seis_rules.findings import Finding, Severity, finding_id

from .axes import Axes
from .elements import Element


class Remarks:
    def __init__(self, axes: Axes) -> None:
        self.axes = axes
        self.findings: list[Finding] = []
        self.repairs: list[Repair] = []

    def note(
        self,
        rule: str,
        severity: Severity,
        subject: str,
        elements: list[Element],
        message: str,
        advice: str,
        position: Floats | None = None,
    ) -> None:
        """One finding for a group of elements, which `{these}` in the message counts or names."""
        if not elements and position is None:
            return
        elements = sorted(set(elements), key=lambda element: element.part.global_id)
        where = self.axes.world(elements[0].box.centre if position is None else position)
        storeys = {element.part.storey for element in elements}
        self.findings.append(
            Finding(
                finding_id(rule, subject),
                rule,
                severity,
                message.replace("{these}", describe(elements), 1) if elements else message,
                advice,
                elements=tuple(dict.fromkeys(element.part.global_id for element in elements)),
                storey=storeys.pop() if len(storeys) == 1 else "",
                position=where,
            )
        )

    def repair(self, kind: str, elements: list[Element], distance: float, position: Floats) -> None:
        ids = tuple(dict.fromkeys(element.part.global_id for element in elements))
        self.repairs.append(Repair(kind, ids, round(distance * 1000, 1), self.axes.world(position)))


def describe(elements: list[Element]) -> str:
    forms = {str(element.form) for element in elements}
    noun = forms.pop() if len(forms) == 1 and "other" not in forms else "element"
    if len(elements) > 1:
        return f"{len(elements)} {noun}s"
    return f"{noun} {elements[0].part.name[:40] or elements[0].part.global_id}"
