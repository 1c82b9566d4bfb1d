//! Takes in the spreadsheets that people already have.
//!
//! [`Book::read`] turns a file into sheets of cells. [`Book::plan`] finds the header, maps the columns and gives a
//! [`Plan`]: the edits of one step, or the [`Message`]s that the user must settle with [`Options`] first.

mod dates;
mod grid;
mod headings;
mod layout;
mod memory;
mod message;
mod numbers;
mod options;
mod parts;
mod plan;
mod read;
mod rehearsal;
mod table;
mod take;
mod terms;
mod units;

pub use dates::DateOrder;
pub use grid::{Cell, CellKind, Row, Sheet, column_letters};
pub use headings::{Field, List, Meaning};
pub use layout::{Column, Layout};
pub use memory::Memory;
pub use message::{Choice, Message, Messages, Report};
pub use numbers::Decimal;
pub use options::{Options, Scoring, Topic};
pub use parts::Part;
pub use plan::{Plan, Target};
pub use read::{Book, Dialect, TABLE_BYTES};
pub use rehearsal::rehearse;
pub use take::Export;
pub use units::RateUnit;
