from .records import Checked


class Correlations(Checked):
    pass


class Economics(Checked):
    pass


class RiskMatrix(Checked):
    pass
