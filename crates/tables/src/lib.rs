//! Takes in the spreadsheets that people already have.
