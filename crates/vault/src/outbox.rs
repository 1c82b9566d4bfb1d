//! Each step of a change request is queued by the transaction that publishes it, and is then sent until it arrives.

use std::collections::BTreeSet;

use base64::Engine;
use hazmark_record::{ChangeRequest, Id, Project, RequestStep};
use jiff::Timestamp;
use serde::Serialize;
use serde_json::{Value, json};

use crate::db::{Access, Db, row};
use crate::{Result, Role, Setting, Vault, files, transport};

/// Longer than an attempt can take, so that two clients do not send the same message at once.
const FIRST_PAUSE_S: i64 = 60;
const LONGEST_PAUSE_S: i64 = 6 * 3600;

#[derive(Debug, Clone, PartialEq, Serialize)]
pub struct Message {
    /// The idempotency key.
    pub key: String,
    /// The same for the messages that must keep their order.
    #[serde(skip)]
    request: String,
    /// Such as `Conveyor: CR-1 Accepted`.
    pub title: String,
    pub attempts: u32,
    /// When it is next tried.
    pub due: Timestamp,
    pub delivered: Option<Timestamp>,
    /// Why the last attempt failed.
    pub failure: Option<String>,
}

/// What one round of sending did.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Round {
    pub sent: usize,
    pub waiting: usize,
    pub failure: Option<String>,
}

fn body(project: &Project, request: &ChangeRequest, step: &RequestStep, key: Id) -> Value {
    let revision = project.current();
    let product_revision = |id: Option<Id>| Some(&project.product_revision(id?)?.label);
    let named = |id: &Id| {
        revision.item(*id).map(|item| json!({"id": id, "label": item.head().label(), "name": item.head().name}))
    };
    let picture = request.picture.and_then(|id| revision.documents.get(id)?.revisions.last());
    json!({
        "idempotency_key": key,
        "event": step.status,
        "by": step.stamp.by,
        "at": step.stamp.at,
        "product": {"id": project.id(), "name": revision.product.name, "number": revision.product.number},
        "psi_revision": revision.number,
        "request": {
            "id": request.id,
            "label": request.label(),
            "name": request.name,
            "description": request.description,
            "measure": request.measure.as_ref().and_then(named),
            "hazards": Vec::from_iter(request.hazards.iter().filter_map(named)),
            "parts": request.parts,
            "raised_in": product_revision(request.raised_in),
            "carried_out_in": product_revision(request.carried_out_in),
            "reason": request.reason,
            "verification": request.verification,
        },
        "picture": picture.map(|picture| json!({"file_name": picture.file_name, "sha256": picture.file.sha256()})),
    })
}

pub(crate) fn queue(db: &mut dyn Db, project: &Project, version: u32) -> Result<()> {
    let product = &project.current().product;
    for request in project.current().change_requests.iter() {
        for (place, step) in (0_u32..).zip(&request.steps) {
            let key = Id::named(&format!("{}/{}/{place}/{}", project.id(), request.id, json!(step)));
            let title = format!(
                "{}: {} {}",
                product.name.show(product.first_language()),
                request.label(),
                step.status.label("en")
            );
            let columns = row![
                key,
                project.id(),
                request.id,
                version,
                place,
                title,
                body(project, request, step, key).to_string()
            ];
            db.execute(
                "INSERT INTO outbox VALUES ($1, $2, $3, $4, $5, $6, $7, 0, 0, NULL, NULL) ON CONFLICT DO NOTHING",
                &columns,
            )?;
        }
    }
    Ok(())
}

/// Counts the attempt before it is made, so that a sender that dies leaves the message to be tried again. None if
/// another client has got there first.
fn claim(db: &mut dyn Db, message: &Message, now: Timestamp) -> Result<Option<Value>> {
    let due = now.as_second() + (FIRST_PAUSE_S << message.attempts.min(16)).min(LONGEST_PAUSE_S);
    let sql =
        "UPDATE outbox SET attempts = attempts + 1, due = $3 WHERE key = $1 AND attempts = $2 AND delivered IS NULL";
    if db.execute(sql, &row![message.key.as_str(), message.attempts, due])? == 0 {
        return Ok(None);
    }
    Ok(Some(serde_json::from_str(
        db.value("SELECT body FROM outbox WHERE key = $1", &row![message.key.as_str()])?.text(),
    )?))
}

impl Vault {
    /// Each product's messages in their order.
    pub fn outbox(&mut self) -> Result<Vec<Message>> {
        self.work(Access::Read, |db, rights| {
            rights.require_staff("see the outbox")?;
            let sql = "SELECT key, product || '/' || request, title, attempts, due, delivered, failure FROM outbox ORDER BY product, version, request, step";
            let message = |row: &crate::db::Row| {
                let [key, request, title] = [0, 1, 2].map(|column| row[column].text().to_owned());
                let due = Timestamp::from_second(row[4].int().unwrap_or_default()).unwrap_or_default();
                Ok(Message { key, request, title, attempts: row[3].count(), due, delivered: row[5].term()?, failure: row[6].term()? })
            };
            db.query(sql, &[])?.iter().map(message).collect()
        })
    }

    /// Tries each message that is due at `now`, or with `at_once` each that waits. A step never overtakes an earlier one
    /// of its request.
    pub fn send_outbox(&mut self, now: Timestamp, at_once: bool) -> Result<Round> {
        self.rights()?.require(Role::Author, "send the outbox")?;
        let (mut round, mut held, mut target) = (Round::default(), BTreeSet::new(), self.setting(Setting::Outbox)?);
        for message in self.outbox()?.into_iter().filter(|message| message.delivered.is_none()) {
            let ready = (at_once || message.due <= now) && !held.contains(&message.request);
            let outcome = match target.as_ref().filter(|_| ready) {
                Some(target) => self.attempt(&message, target, now)?,
                None => None,
            };
            if outcome == Some(Ok(())) {
                round.sent += 1;
                continue;
            }
            if let Some(Err(failure)) = outcome {
                // Each further message would wait just as long for an answer.
                target.take_if(|_| failure.unreachable);
                round.failure = Some(failure.cause);
            }
            round.waiting += 1;
            held.insert(message.request);
        }
        Ok(round)
    }

    fn attempt(
        &mut self,
        message: &Message,
        target: &str,
        now: Timestamp,
    ) -> Result<Option<std::result::Result<(), transport::Failure>>> {
        let Some(mut body) = self.work(Access::Write, |db, _| claim(db, message, now))? else { return Ok(None) };
        let hash = body["picture"]["sha256"].as_str().map(String::from);
        let picture = hash.map(|hash| self.work(Access::Read, |db, _| files::read(db, &hash))).transpose();
        let outcome = picture.map_err(transport::Failure::of_message).and_then(|picture| {
            if let Some(bytes) = picture {
                body["picture"]["base64"] = base64::engine::general_purpose::STANDARD.encode(bytes).into();
            }
            transport::send(target, Id::named(&message.key), format!("{body:#}\n").as_bytes())
        });
        let failure = outcome.as_ref().err().map(|failure| failure.cause.as_str());
        let columns = row![message.key.as_str(), outcome.is_ok().then(|| now.to_string()), failure];
        let sql = "UPDATE outbox SET delivered = $2, failure = $3 WHERE key = $1 AND delivered IS NULL";
        self.work(Access::Write, |db, _| db.execute(sql, &columns))?;
        Ok(Some(outcome))
    }
}
