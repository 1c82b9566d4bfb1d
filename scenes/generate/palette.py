"""Part colours in sRGB, muted so that an orange hazard tint stands out on every one of them."""

from enum import Enum


class Colour(Enum):
    ALUMINIUM = (0.76, 0.78, 0.80)
    STEEL = (0.60, 0.62, 0.64)
    DARK_STEEL = (0.33, 0.35, 0.38)
    FRAME_GREY = (0.50, 0.54, 0.58)
    LIGHT_GREY = (0.83, 0.83, 0.81)
    BLUE_GREY = (0.34, 0.44, 0.54)
    BELT = (0.17, 0.20, 0.20)
    BLACK = (0.12, 0.12, 0.13)
    WHITE = (0.93, 0.93, 0.91)
    GUARD_YELLOW = (0.85, 0.76, 0.30)
    STOP_RED = (0.72, 0.15, 0.14)
