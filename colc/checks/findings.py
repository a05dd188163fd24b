"""All the checks, in their order. Each step relies on those before it, so the first that finds an error is the last."""

from collections.abc import Iterable

from colc.checks.ambiguity import check_patterns
from colc.checks.endlessness import check_endings, check_lookaheads, check_repetitions
from colc.checks.finality import check_finality
from colc.checks.habits import check_habits
from colc.checks.losses import check_losses
from colc.checks.names import check_names
from colc.checks.operands import check_operands
from colc.checks.order import check_operator_tables, check_order
from colc.checks.routines import check_routines
from colc.checks.scanning import check_modes, check_scanning
from colc.checks.semantics import check_semantics
from colc.checks.unused import check_use
from colc.lowering.grammar import Descent, Grammar
from colc.model.description import Description
from colc.runtime.diagnostics import Diagnostic, Refusal


class Findings:
    """What has been found in one description. Every method raises Refusal once there is an error."""

    def __init__(self, description: Description) -> None:
        self.description = description
        self.found = list(description.warnings)

    def add(self, *checks: Iterable[Diagnostic]) -> None:
        found = [*self.found, *(diagnostic for diagnostics in checks for diagnostic in diagnostics)]
        self.found = list({str(one): one for one in sorted(found, key=lambda one: (one.file, one.place))}.values())
        if any(diagnostic.severity == "error" for diagnostic in self.found):
            raise Refusal(*self.found)

    def check_description(self) -> None:
        """What lowering relies on."""
        description = self.description
        self.add(check_names(description), check_routines(description), check_semantics(description.semantics))

    def check_grammar(self, grammar: Grammar) -> None:
        """What holds under every method."""
        description = self.description
        self.add(check_habits(description))  # They may explain the errors that follow.
        self.add(
            check_endings(grammar.rules), check_repetitions(grammar.rules, grammar.leftmost), check_lookaheads(grammar)
        )
        self.add(check_use(description), check_patterns(description, grammar))
        self.add(check_modes(description), check_operands(description.semantics, grammar))

    def check_descent(self, descent: Descent) -> None:
        """What comes of trying alternatives in order, on symbols that do not depend on the state."""
        self.add(check_repetitions(descent.rules, descent.leftmost))
        if not any(diagnostic.code == "D123" for diagnostic in self.found):  # Samples are tried on the patterns.
            self.add(check_scanning(self.description, descent.grammar))
        found = [*check_operator_tables(self.description)] or [*check_order(descent), *check_finality(descent)]
        self.add(found or check_losses(descent))
