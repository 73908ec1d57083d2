"""Sheets of what experts say, and of the words and rules that they say it in."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any, ClassVar

from ..edits.elements import put
from ..study.opinions import Evidence, Fuzzy, Masses, Opinion, Scale, Term
from ..study.records import Element, Record
from ..study.rule_bases import RuleBase
from ..study.schema import Study
from .base import Cells, Column
from .choices import chosen
from .draft import Draft
from .records import Grid, Records


class Opinions(Records):
    """Of one parameter, with words from one scale."""

    name, title, kind, named_by = "opinions", "Fuzzy opinions", Opinion, "expert"
    hints: ClassVar = {"likely_up_to": "Only if a whole stretch of values is fully possible."}

    @property
    def _words(self) -> list[str]:
        return [term.name for term in self.study.find(Scale, self.scope[1]).terms] if self.scope[1] else []

    def columns(self) -> list[Column]:
        return [replace(one, choices=self._words, width=120) if one.key == "word" else one for one in super().columns()]

    def unit(self, field: str) -> str:
        return "" if field == "weight" else self.study.unit_for(self.study.parameter(self.scope[0]))

    def made(self, draft: Draft, old: Record | None, cells: Cells) -> Record:
        word = {"word": chosen(cells["word"], self._words)} if cells.get("word", "").strip() else {}
        return super().made(draft, old, {**cells, **word})

    def records(self, study: Study) -> Sequence[Record]:
        fuzzy = study.parameter(self.scope[0]).fuzzy
        return fuzzy.opinions if fuzzy else ()

    def holder(self, study: Study, records: tuple[Any, ...]) -> Element:
        parameter = study.parameter(self.scope[0])
        scale = self.scope[1] if any(opinion.word for opinion in records) else None
        pooling = parameter.fuzzy.pooling if parameter.fuzzy else "weighted"
        return parameter.changed(fuzzy=Fuzzy(opinions=records, scale=scale, pooling=pooling) if records else None)


class ExpertMasses(Records):
    name, title, kind, named_by = "masses", "Evidence", Masses, "expert"
    hints: ClassVar = {
        "failure": "The share of the expert's belief that says it fails. With the next two it adds up to 1.",
        "success": "The share that says it does not fail.",
        "ignorance": "The share that the expert leaves open.",
        "trust": '1 takes the expert at their word. Less moves that much of their belief to "don\'t know".',
    }

    def records(self, study: Study) -> Sequence[Record]:
        evidence = study.parameter(self.scope[0]).evidence
        return evidence.experts if evidence else ()

    def holder(self, study: Study, records: tuple[Any, ...]) -> Element:
        return study.parameter(self.scope[0]).changed(evidence=Evidence(experts=records) if records else None)


class ScaleWords(Records):
    name, title, kind, named_by = "scale_words", "Scale of words", Term, "name"

    def records(self, study: Study) -> Sequence[Record]:
        return study.find(Scale, self.scope[0]).terms

    def holder(self, study: Study, records: tuple[Any, ...]) -> Element:
        return study.find(Scale, self.scope[0]).changed(terms=records)


class RuleWords(Records):
    """Of one side of a rule base: "rows", "columns" or "output"."""

    name, title, kind, named_by = "rule_words", "Words", Term, "name"
    names_are_followed, sorts = True, False

    def columns(self) -> list[Column]:
        return [replace(one, width=110 if one.key == "name" else 75) for one in super().columns()]

    def records(self, study: Study) -> Sequence[Record]:
        return getattr(study.find(RuleBase, self.scope[0]), self.scope[1]).terms

    def holder(self, study: Study, records: tuple[Any, ...]) -> Element:
        return study.find(RuleBase, self.scope[0]).with_terms(self.scope[1], records)


class Rules(Grid):
    name, title = "rules", "Rules"

    def axes(self) -> tuple[str, list[str], list[str], list[str]]:
        model = self.study.find(RuleBase, self.scope[0])
        down, across, words = ([term.name for term in side.terms] for side in (model.rows, model.columns, model.output))
        return model.rows.name, down, across, words

    def cells(self, study: Study) -> Sequence[Sequence[str]]:
        return study.find(RuleBase, self.scope[0]).rules

    def with_grid(self, study: Study, cells: list[list[str]]) -> Study:
        return put(study, study.find(RuleBase, self.scope[0]).changed(rules=cells))
