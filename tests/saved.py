"""A study in a workspace of its own."""

from engine.workspace import Workspace


class SavedStudy:
    def __init__(self, folder, study, message):
        self.workspace = Workspace(folder)
        self.study_id = self.workspace.create(study, message).study_id

    @property
    def head(self):
        return self.workspace.head(self.study_id)

    @property
    def study(self):
        return self.head.study
