//! The vault browser's work. Each job connects anew, so a connection that was lost in between does no harm.

mod share;

use anyhow::{Result, anyhow};
use hazmark_panels::tr;
use hazmark_panels::vault::{Action, Browser, Contents, Settling};
use hazmark_record::Id;
use hazmark_tasks::Direction;
use hazmark_vault::{Address, Error, Setting, Vault};
use jiff::Timestamp;

use crate::Workbench;
use crate::dialogs::Want;
use crate::questions::Question;

#[derive(Default)]
pub struct Link {
    browser: Browser,
    is_shown: bool,
    /// Of the vault that the browser shows.
    address: Option<Address>,
    /// For the open project.
    pub settling: Option<(Settling, Direction)>,
    is_searching: bool,
}

fn look(vault: &mut Vault) -> hazmark_vault::Result<Contents> {
    let (rights, products) = (vault.rights()?, vault.products()?);
    let (flags, outbox) = if rights.is_staff() { (vault.flags()?, vault.outbox()?) } else { Default::default() };
    Ok(Contents { rights, products, flags, outbox })
}

impl Workbench {
    pub(crate) fn browse_vault(&mut self) {
        self.vault.is_shown = true;
        if self.vault.browser.address.is_empty() {
            let remembered = Some(self.settings.vault.clone()).filter(|address| !address.is_empty());
            let text = remembered.or_else(|| std::env::var("HAZMARK_VAULT").ok()).unwrap_or_default();
            self.vault.address = text.parse().ok();
            self.vault.browser.address = self.vault.address.as_ref().map(Address::to_string).unwrap_or_default();
        }
        if self.vault.browser.contents.is_some() || self.vault.address.as_ref().is_some_and(Address::is_file) {
            self.connect(false);
        }
    }

    /// Without a connection it opens the browser, which asks for one.
    pub(crate) fn publish(&mut self) {
        if self.vault.browser.contents.is_some() { self.share(Direction::Publish) } else { self.browse_vault() }
    }

    pub(crate) fn show_vault(&mut self, ctx: &egui::Context) {
        if let Some((mut settling, direction)) = self.vault.settling.take() {
            let go_on = if direction == Direction::Publish { tr!("Merge and publish") } else { tr!("Merge") };
            match settling.show(ctx, go_on) {
                Some(true) => self.merge(direction, settling.choices),
                Some(false) => {}
                None => self.vault.settling = Some((settling, direction)),
            }
        } else if self.vault.is_shown && self.dialog.is_none() && self.question.is_none() {
            let open = self.document.as_ref().map(|document| document.editor.project());
            if let Some(action) = self.vault.browser.show(ctx, open) {
                self.act(action);
                ctx.request_repaint();
            }
            self.search();
        }
    }

    fn act(&mut self, action: Action) {
        match action {
            Action::Close => self.vault.is_shown = false,
            Action::Connect => self.connect(false),
            Action::ChooseFile => {
                self.ask_path(tr!("Choose the vault's file"), Want::File(Vec::new()), |bench, path| {
                    bench.vault.browser.address = path.display().to_string();
                    bench.connect(false);
                })
            }
            Action::Publish => self.share(Direction::Publish),
            Action::Fetch(id) if self.document.as_ref().is_some_and(|open| open.editor.project().id() == id) => {
                self.share(Direction::Fetch)
            }
            Action::Fetch(id) => self.fetch_copy(id),
            Action::Show(hazard) => {
                self.vault.is_shown = false;
                self.reveal(hazard);
            }
            Action::TakeIn => self.take_in(),
            Action::WhereUsed(safeguard) => self.in_vault(
                tr!("Reading the vault"),
                move |vault| Ok(vault.where_used(&safeguard, None)?),
                |bench, uses| bench.vault.browser.uses = Some(uses),
            ),
            Action::AnswerFlag { key, reason } => self.in_vault(
                tr!("Writing to the vault"),
                move |vault| Ok(vault.answer_flag(&key, &reason, Timestamp::now())?),
                |_, ()| {},
            ),
            Action::SendOutbox => {
                let send = |vault: &mut Vault| match vault.setting(Setting::Outbox)? {
                    Some(_) => Ok(vault.send_outbox(Timestamp::now(), true)?),
                    None => Err(anyhow!(tr!("The administrator has not said where change requests go."))),
                };
                self.in_vault(tr!("Sending the change requests"), send, |_, _| {});
            }
        }
    }

    fn connect(&mut self, create: bool) {
        let browser = &mut self.vault.browser;
        // An address that is shown has lost the password that it was typed with.
        let known = self.vault.address.clone().filter(|address| address.to_string() == browser.address);
        let address = match known.map_or_else(|| browser.address.parse(), Ok) {
            Ok(address) => address.with_password(&browser.password),
            Err(error) => return browser.failure = Some(error.to_string()),
        };
        let name = self.user.name.clone();
        self.jobs.insist(tr!("Reading the vault").into(), move || {
            let opened = if create { Vault::init(&address, &name) } else { Vault::open(&address, &name) };
            let contents = opened.and_then(|mut vault| look(&mut vault));
            Ok(move |bench: &mut Self| {
                let browser = &mut bench.vault.browser;
                (browser.address, browser.found) = (address.to_string(), None);
                browser.failure = contents.as_ref().err().map(Error::to_string);
                match &contents {
                    Ok(_) => bench.settings.vault = address.to_string(),
                    Err(Error::NoVault(_)) if address.is_file() => {
                        let question = Question::new(tr!("There is no vault yet. Make one?"), address.to_string());
                        bench.question = Some(question.answer(tr!("Make a vault"), |bench| bench.connect(true)));
                    }
                    Err(_) => {}
                }
                (browser.contents, bench.vault.address) = (contents.ok(), Some(address));
            })
        });
    }

    /// Holds the window for the work, and then shows the vault as it is afterwards.
    fn in_vault<T: Send + 'static>(
        &mut self,
        label: &str,
        work: impl FnOnce(&mut Vault) -> Result<T> + Send + 'static,
        then: impl FnOnce(&mut Self, T) + Send + 'static,
    ) {
        let (Some(address), name) = (self.vault.address.clone(), self.user.name.clone()) else { return };
        self.jobs.insist(label.into(), move || {
            let mut vault = Vault::open(&address, &name)?;
            let done = work(&mut vault)?;
            // The work stands even if this last look fails.
            let contents = look(&mut vault);
            Ok(move |bench: &mut Self| {
                match contents {
                    Ok(contents) => (bench.vault.browser.contents, bench.vault.browser.found) = (Some(contents), None),
                    Err(error) => bench.notices.error(&error),
                }
                then(bench, done);
            })
        });
    }

    /// One search runs at a time, while the user types on.
    fn search(&mut self) {
        let due = self.vault.browser.due_search().filter(|_| !self.vault.is_searching).cloned();
        let (Some((search, address)), name) = (due.zip(self.vault.address.clone()), self.user.name.clone()) else {
            return;
        };
        self.vault.is_searching = true;
        self.jobs.quietly(move || {
            let found = Vault::open(&address, &name).and_then(|mut vault| vault.search(&search));
            Ok(move |bench: &mut Self| {
                bench.vault.is_searching = false;
                match found {
                    Ok(found) => bench.vault.browser.found = Some((search, found)),
                    Err(error) => {
                        (bench.vault.browser.contents, bench.vault.browser.failure) = (None, Some(error.to_string()))
                    }
                }
            })
        });
    }

    fn fetch_copy(&mut self, product: Id) {
        let mut products = self.vault.browser.contents.iter().flat_map(|contents| &contents.products);
        let name = crate::files::file_name_for(products.find(|one| one.id == product).map_or("", |one| &one.name));
        self.ask_path(tr!("Save the fetched copy"), Want::Save(name), move |bench, path| {
            let path = if hazmark_record::is_project(&path) { path } else { path.with_added_extension("psi") };
            let fetch = move |vault: &mut Vault| hazmark_tasks::fetch_copy(vault, product, &path).map(|()| path);
            bench.in_vault(tr!("Fetching"), fetch, |bench, path| {
                bench.vault.is_shown = false;
                bench.open(path);
            });
        });
    }

    fn take_in(&mut self) {
        let Some(revision) = self.document.as_ref().map(|open| open.editor.current().clone()) else { return };
        self.in_vault(tr!("Reading the vault"), move |vault| Ok(vault.news_for(&revision)?), |bench, edits| {
            if bench.apply(edits, None) {
                bench.vault.is_shown = false;
                bench.notices.say(tr!("Taken in. Assess each new hazard, choose each safeguard's revision in its measure, and publish."));
            }
        });
    }
}
