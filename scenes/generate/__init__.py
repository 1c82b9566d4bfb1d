"""Models of the example machines, in millimetres, with z up and the floor at z = 0."""
