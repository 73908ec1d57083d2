"""Sends edits to a sheet as the browser does."""

import secrets

from engine.outbox import Edit, deliver, desk_of
from engine.sheets import sheet_at
from engine.sheets.entry import Step
from tests.saved import SavedStudy


class Typist(SavedStudy):
    def __init__(self, folder, study, *address):
        super().__init__(folder, study, "Started")
        self.address = address

    @property
    def rows(self):
        return sheet_at(self.study, self.address).rows

    @property
    def held(self):
        return desk_of(self.head).held

    def row(self, name):
        return next(row for row, cells in self.rows.items() if cells["name"] == name)

    def edit(self, *steps, tab="one", seen=None):
        seen = seen or self.head.revision
        return Edit(id=secrets.token_hex(8), study=self.study_id, tab=tab, seen=seen, sheet=self.address, steps=steps)

    def send(self, *steps, **about):
        return next(deliver(self.workspace, [self.edit(*steps, **about)]))

    def set(self, row, **cells):
        return self.send(Step(row=row, cells=cells))

    def add(self, **cells):
        """A cell at a time, as it is typed."""
        row = f"+{secrets.token_hex(4)}"
        for key, text in cells.items():
            self.set(row, **{key: text})
        return row
