//! The team store: many products in SQLite or PostgreSQL, and the merge that lets people work on them side by side.

mod address;
mod db;
mod dump;
mod error;
mod files;
mod flags;
mod load;
mod merge;
mod outbox;
mod publish;
mod roles;
mod rows;
mod rules;
mod schema;
mod search;
mod store;
mod transport;
mod vault;

pub use address::Address;
pub use error::{Error, Result};
pub use flags::{Concern, Flag};
pub use merge::{Choices, Conflict, Merged, Outcome, Side, merge};
pub use outbox::{Message, Round};
pub use publish::Synced;
pub use roles::{Rights, Role};
pub use search::{Found, Hit, Search, Use};
pub use vault::{Listing, Setting, Vault};
