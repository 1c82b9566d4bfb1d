//! The model with its hazards, for browsers and CAD systems.
