//! Checks guards against the safety distances of ISO 13857, 13854 and 13855.
