//! Reports, manual chapters, tables and labels.
