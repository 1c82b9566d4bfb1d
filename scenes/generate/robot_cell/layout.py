"""The dimensions that the robot cell's sub-assemblies share."""

# The fence has three bays a side, measured between post centres.
LONG_BAY = 1200
SHORT_BAY = 1000
HALF_LENGTH = 1.5 * LONG_BAY
HALF_WIDTH = 1.5 * SHORT_BAY
POST_SIZE = 60
FENCE_BOTTOM = 150
FENCE_TOP = 2050

OPENING_BOTTOM = 780

ROBOT_X, ROBOT_Y = -350, 380
PEDESTAL_HEIGHT = 500

TURNTABLE_Y = -850
TURNTABLE_TOP = 860
FIXTURE_RADIUS = 290
