//! What names an item, a stored file, and the moment of a change.

use std::fmt;

use jiff::Timestamp;
use jiff::civil::Date;
use jiff::tz::TimeZone;
use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};
use uuid::Uuid;

/// Stays the same in every PSI revision. The default names nothing.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(from = "String", into = "String")]
pub struct Id(u128);

impl Id {
    pub fn fresh() -> Self {
        Self(Uuid::new_v4().as_u128())
    }

    /// The id that a word stands for, so that a file written by hand needs no UUIDs.
    pub fn named(word: &str) -> Self {
        let uuid = Uuid::try_parse(word).unwrap_or_else(|_| {
            let mut bytes = [0; 16];
            bytes.copy_from_slice(&Sha256::digest(word)[..16]);
            uuid::Builder::from_custom_bytes(bytes).into_uuid()
        });
        Self(uuid.as_u128())
    }

    pub fn is_nil(self) -> bool {
        self.0 == 0
    }
}

impl From<String> for Id {
    fn from(word: String) -> Self {
        Self::named(&word)
    }
}

impl From<Id> for String {
    fn from(id: Id) -> Self {
        id.to_string()
    }
}

impl fmt::Display for Id {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        Uuid::from_u128(self.0).fmt(f)
    }
}

impl fmt::Debug for Id {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

/// `<sha256>.<extension>`, in lower case. It is always safe as a file name.
#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(try_from = "String", into = "String")]
pub struct FileId(String);

const HASH_DIGITS: usize = 64;

fn is_extension(text: &str) -> bool {
    (1..=12).contains(&text.len()) && text.bytes().all(|byte| byte.is_ascii_lowercase() || byte.is_ascii_digit())
}

impl FileId {
    /// Only the extension of `name` counts.
    pub fn of(bytes: &[u8], name: &str) -> Self {
        let hash: String = Sha256::digest(bytes).iter().map(|byte| format!("{byte:02x}")).collect();
        let extension = name.rsplit_once('.').map(|(_, extension)| extension.to_ascii_lowercase());
        Self(format!("{hash}.{}", extension.as_deref().filter(|text| is_extension(text)).unwrap_or("bin")))
    }

    pub fn sha256(&self) -> &str {
        &self.0[..HASH_DIGITS]
    }

    pub fn extension(&self) -> &str {
        &self.0[HASH_DIGITS + 1..]
    }

    pub fn as_str(&self) -> &str {
        &self.0
    }
}

impl TryFrom<String> for FileId {
    type Error = String;

    fn try_from(name: String) -> Result<Self, String> {
        let is_hash = |text: &str| {
            text.len() == HASH_DIGITS && text.bytes().all(|byte| matches!(byte, b'0'..=b'9' | b'a'..=b'f'))
        };
        match name.split_once('.') {
            Some((hash, extension)) if is_hash(hash) && is_extension(extension) => Ok(Self(name)),
            _ => Err(format!("\"{name}\" is not a SHA-256 hash followed by an extension")),
        }
    }
}

impl From<FileId> for String {
    fn from(id: FileId) -> Self {
        id.0
    }
}

impl fmt::Display for FileId {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&self.0)
    }
}

/// Who and when.
#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Stamp {
    pub by: String,
    pub at: Timestamp,
}

/// The day by which due dates are judged. It is the day in UTC, so that every machine finds the same.
pub fn day_of(at: Timestamp) -> Date {
    at.to_zoned(TimeZone::UTC).date()
}
