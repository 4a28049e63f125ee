"""Strength contribution of a steel H shape encased in a column or beam."""

import math
from typing import NamedTuple

from rccheck.core.arithmetic import sin, sqrt
from rccheck.core.calculation_log import CalculationLog
from rccheck.core.messages import Message
from rccheck.core.units import AREA, FORCE, LENGTH, MOMENT, STRESS


class EncasedShape(NamedTuple):
    """A steel H shape. A nonzero ``lattice_area`` replaces the web; ``lattice_angle`` is in degrees."""

    H: float
    B: float
    tw: float
    tf: float
    fy: float
    web_fy: float
    lattice_area: float = 0.0
    lattice_angle: float = 0.0

    def record_inputs(self, log: CalculationLog, suffix: str, member_label: str) -> EncasedShape:
        """Record the dimensions and yield strengths in ``log``, and return a copy with the recorded values."""
        note = Message("steel shape in {where}", where=member_label)
        H, B, tw, tf = (
            log.record_input(f"{name}_{suffix}", getattr(self, name), LENGTH, note) for name in ("H", "B", "tw", "tf")
        )
        fy = log.record_input(
            f"fsf_{suffix}", self.fy, STRESS, Message("{note}: yield strength of the flanges", note=note)
        )
        web_fy = log.record_input(
            f"fsw_{suffix}", self.web_fy, STRESS, Message("{note}: yield strength of the web", note=note)
        )
        return self._replace(H=H, B=B, tw=tw, tf=tf, fy=fy, web_fy=web_fy)

    @property
    def flange_area(self) -> float:
        return 2 * self.B * self.tf

    @property
    def web_depth(self) -> float:
        return self.H - 2 * self.tf

    def calculate_shear_strength(self, log: CalculationLog) -> float:
        if not self.lattice_area:
            return log.record_result("sQ", self.tw * self.web_depth * self.web_fy / sqrt(3), FORCE, "the steel web")
        area = log.record_input("Al", self.lattice_area, AREA, "lattice bars")
        angle = log.record_input("theta_l", math.radians(self.lattice_angle), note="the lattice's angle, in radians")
        return log.record_result("sQ", area * self.web_fy * sin(angle), FORCE, "the steel lattice")

    def calculate_plastic_moment(self, log: CalculationLog, name: str) -> float:
        moment = self.B * self.tf * (self.H - self.tf) * self.fy
        if not self.lattice_area:
            moment = moment + self.tw * self.web_depth**2 * self.web_fy / 4
        return log.record_step(name, moment, MOMENT, "plastic moment of the steel shape")
