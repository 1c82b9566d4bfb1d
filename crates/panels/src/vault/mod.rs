//! The vault browser. It shows what it has been given and answers with an [`Action`]; the window does the work.

mod conflicts;
mod lists;
mod search;

use egui::{Id as UiId, Ui};
use hazmark_record::{Id, Project};
use hazmark_vault::{Flag, Found, Listing, Message, Rights, Role, Search, Use};

pub use conflicts::Settling;

use crate::tr;
use crate::widgets::*;

#[derive(Debug, Clone, PartialEq)]
pub enum Action {
    ChooseFile,
    /// Also reads everything anew.
    Connect,
    /// Fetches a new copy, or the others' changes if the product is open.
    Fetch(Id),
    Publish,
    /// Gives the open project what its flags are about.
    TakeIn,
    AnswerFlag {
        key: String,
        reason: String,
    },
    WhereUsed(String),
    SendOutbox,
    /// Selects a hazard of the open project.
    Show(Id),
    Close,
}

/// What one look at a vault gives.
pub struct Contents {
    pub rights: Rights,
    pub products: Vec<Listing>,
    pub flags: Vec<Flag>,
    pub outbox: Vec<Message>,
}

#[derive(Clone, Copy, Default, PartialEq)]
enum Tab {
    #[default]
    Products,
    Search,
    WhereUsed,
    Flags,
    Outbox,
}

#[derive(Default)]
pub struct Browser {
    pub address: String,
    /// Never stored.
    pub password: String,
    /// Why the last attempt to connect failed.
    pub failure: Option<String>,
    pub contents: Option<Contents>,
    /// With the search that found it.
    pub found: Option<(Search, Found)>,
    pub uses: Option<Vec<Use>>,
    search: Search,
    tab: Tab,
    filter: String,
    safeguard: String,
}

impl Browser {
    /// The search whose hits are wanted but not there.
    pub fn due_search(&self) -> Option<&Search> {
        let is_answered = self.found.as_ref().is_some_and(|(asked, _)| *asked == self.search);
        (self.tab == Tab::Search && self.contents.is_some() && !is_answered).then_some(&self.search)
    }

    pub fn show(&mut self, ctx: &egui::Context, open: Option<&Project>) -> Option<Action> {
        let frame = egui::Frame::window(&ctx.global_style()).inner_margin(16);
        let modal = egui::Modal::new("vault".into()).frame(frame).show(ctx, |ui| {
            let room = ctx.content_rect().size() - egui::vec2(80.0, 120.0);
            if self.contents.is_none() {
                ui.set_width(room.x.min(460.0));
                return self.connect(ui);
            }
            ui.set_width(room.x.min(880.0));
            ui.set_height(room.y.min(520.0));
            self.browse(ui, open)
        });
        let closes = modal.should_close();
        modal.inner.or(closes.then_some(Action::Close))
    }

    fn connect(&mut self, ui: &mut Ui) -> Option<Action> {
        headline(ui, tr!("Team vault"));
        caption(
            ui,
            tr!("A vault holds all of a company's products. It is a file on a shared drive, or a PostgreSQL database."),
        );
        ui.add_space(8.0);
        let hint = tr!("A file, or postgres://user@host/database");
        let field = row(ui, tr!("Address"), |ui| {
            text_box(ui, UiId::new("vault address"), tr!("Address"), &mut self.address, hint, Lines::One)
        });
        let mut left = field.lost_focus();
        if self.address.trim().starts_with("postgres") && self.address.contains("://") {
            let field = egui::TextEdit::singleline(&mut self.password).password(true).desired_width(f32::INFINITY);
            left |= row(ui, tr!("Password"), |ui| named(ui.add(field), tr!("Password"))).lost_focus();
            caption(ui, tr!("The password is kept only until Hazmark closes."));
        }
        if let Some(failure) = &self.failure {
            ui.colored_label(ui.visuals().error_fg_color, failure);
        }
        ui.add_space(8.0);
        let (ready, entered) =
            (!self.address.trim().is_empty(), left && ui.input(|input| input.key_pressed(egui::Key::Enter)));
        let buttons = ui.horizontal(|ui| {
            let connect =
                ui.add_enabled_ui(ready, |ui| primary(ui, icon::PLUGS_CONNECTED, tr!("Connect"))).inner.clicked();
            let choose = action(ui, icon::FOLDER_OPEN, tr!("Choose a file…")).clicked();
            let cancel = ui.button(tr!("Cancel")).clicked();
            [(connect || ready && entered, Action::Connect), (choose, Action::ChooseFile), (cancel, Action::Close)]
        });
        buttons.inner.into_iter().find_map(|(clicked, action)| clicked.then_some(action))
    }

    fn browse(&mut self, ui: &mut Ui, open: Option<&Project>) -> Option<Action> {
        let (mut chosen, mut leaves) = (None, false);
        let contents = self.contents.as_ref()?;
        let buttons = |ui: &mut Ui| {
            if icon_button(ui, icon::X, tr!("Close")).clicked() {
                chosen = Some(Action::Close);
            }
            leaves = icon_button(ui, icon::PLUGS, tr!("Connect to another vault")).clicked();
            if icon_button(ui, icon::ARROWS_CLOCKWISE, tr!("Read the vault again")).clicked() {
                chosen = Some(Action::Connect);
            }
            if open.is_some()
                && contents.rights.is_staff()
                && primary(ui, icon::UPLOAD_SIMPLE, tr!("Publish the open project")).clicked()
            {
                chosen = Some(Action::Publish);
            }
        };
        line(ui, buttons, |ui| headline(ui, tr!("Team vault")));
        let who = format!("{} ({})", contents.rights.account, roles(&contents.rights));
        clipped(ui, egui::RichText::new(format!("{who} · {}", self.address)).weak());
        let counted =
            |title: &str, count: usize| if count == 0 { title.to_owned() } else { format!("{title} ({count})") };
        let waiting = contents.outbox.iter().filter(|message| message.delivered.is_none()).count();
        let (flags, outbox) = (counted(tr!("Flags"), contents.flags.len()), counted(tr!("Outbox"), waiting));
        let titles = [
            (Tab::Products, tr!("Products")),
            (Tab::Search, tr!("Search hazards")),
            (Tab::WhereUsed, tr!("Where used")),
            (Tab::Flags, &flags),
            (Tab::Outbox, &outbox),
        ];
        ui.add_space(4.0);
        tabs(ui, &mut self.tab, &titles[..if contents.rights.is_staff() { 5 } else { 3 }]);
        ui.add_space(4.0);
        let within = match self.tab {
            Tab::Products => lists::products(ui, contents, &mut self.filter, open),
            Tab::Search => search::hazards(ui, &mut self.search, self.found.as_ref().map(|(_, found)| found), open),
            Tab::WhereUsed => search::uses(ui, &mut self.safeguard, self.uses.as_deref()),
            Tab::Flags => lists::flags(ui, contents, open),
            Tab::Outbox => lists::outbox(ui, contents),
        };
        if leaves {
            *self = Self { address: std::mem::take(&mut self.address), ..Self::default() };
        }
        chosen.or(within)
    }
}

fn roles(rights: &Rights) -> String {
    let word = |role: &Role| match role {
        Role::Author => tr!("Author"),
        Role::Reviewer => tr!("Reviewer"),
        Role::Reader => tr!("External reader"),
        Role::Administrator => tr!("Administrator"),
    };
    let shown = rights.roles.iter().filter(|role| **role == Role::Administrator || !rights.has(Role::Administrator));
    Vec::from_iter(shown.map(word)).join(", ")
}
