//! The real window on a display of its own, driven with real mouse and key events.

use std::io::{BufRead, BufReader};
use std::process::{Child, Command, Stdio};
use std::sync::{Mutex, MutexGuard};
use std::time::{Duration, Instant};

use glam::{DVec2, DVec3};
use hazmark_record::spatial::Camera;
use image::RgbaImage;
use serde_json::Value;

use crate::run::Desk;

/// Only there so that a broken window fails its test instead of hanging it.
const PATIENCE: Duration = Duration::from_secs(180);
const PATIENCE_AT_REST: Duration = Duration::from_secs(45);

/// A window drawn in software takes all the cores there are.
static ONE_AT_A_TIME: Mutex<()> = Mutex::new(());

struct Process(Child);

impl Drop for Process {
    fn drop(&mut self) {
        let _ = self.0.kill();
        let _ = self.0.wait();
    }
}

pub struct Window<'a> {
    desk: &'a Desk,
    map_file: std::path::PathBuf,
    display: String,
    program: Process,
    _server: Process,
    /// None for a second window beside the first.
    _turn: Option<MutexGuard<'static, ()>>,
}

impl<'a> Window<'a> {
    pub fn open(desk: &'a Desk, arguments: &[&str]) -> Self {
        Self::start(desk, arguments, Some(ONE_AT_A_TIME.lock().unwrap_or_else(|poisoned| poisoned.into_inner())))
    }

    pub fn open_another(&self, arguments: &[&str]) -> Self {
        Self::start(self.desk, arguments, None)
    }

    fn start(desk: &'a Desk, arguments: &[&str], turn: Option<MutexGuard<'static, ()>>) -> Self {
        let mut server = Command::new("Xvfb");
        server.args(["-displayfd", "1", "-screen", "0", "1280x720x24", "-nolisten", "tcp", "-noreset"]);
        let mut server = Process(
            server.stdout(Stdio::piped()).stderr(Stdio::null()).spawn().expect("Xvfb is needed: run scripts/test"),
        );
        let display = format!(":{}", BufReader::new(server.0.stdout.take().unwrap()).lines().next().unwrap().unwrap());
        let map_file = desk.path(if turn.is_some() { "map.json" } else { "other-map.json" });
        let _ = std::fs::remove_file(&map_file);
        let mut program = desk.command();
        program.args(arguments).env("DISPLAY", &display).env("LC_ALL", "C.UTF-8").env("XDG_RUNTIME_DIR", desk.path(""));
        program.env("HAZMARK_UI_MAP", &map_file).env("HAZMARK_OWN_DIALOGS", "1");
        let window =
            Self { desk, map_file, display, program: Process(program.spawn().unwrap()), _server: server, _turn: turn };
        window.until("a frame at rest", |map| (map["busy"] == false).then_some(()));
        // There is no window manager to do this.
        window.send(&["search", "--class", "hazmark", "windowmove", "0", "0", "windowfocus", "--sync"]);
        window.hover(DVec2::new(700.0, 2.0));
        window
    }

    pub fn map(&self) -> Value {
        std::fs::read(&self.map_file).ok().and_then(|bytes| serde_json::from_slice(&bytes).ok()).unwrap_or_default()
    }

    pub fn frame(&self) -> u64 {
        self.map()["frame"].as_u64().unwrap_or(0)
    }

    fn until<T>(&self, what: &str, found: impl Fn(&Value) -> Option<T>) -> T {
        let (start, mut last_frame) = (Instant::now(), (0, Instant::now()));
        loop {
            let map = self.map();
            if let Some(found) = found(&map) {
                return found;
            }
            let labels = || widgets(&map).filter_map(text).collect::<Vec<_>>();
            let frame = map["frame"].as_u64().unwrap_or(0);
            if frame != last_frame.0 || map["busy"] != false {
                last_frame = (frame, Instant::now());
            }
            assert!(
                start.elapsed() < PATIENCE && last_frame.1.elapsed() < PATIENCE_AT_REST,
                "the window never showed {what}; it has {:?}",
                labels()
            );
            std::thread::sleep(Duration::from_millis(15));
        }
    }

    fn send(&self, arguments: &[&str]) {
        assert!(Command::new("xdotool").args(arguments).env("DISPLAY", &self.display).status().unwrap().success());
    }

    /// Sends events, and waits until the window has dealt with them.
    fn act(&self, arguments: &[&str]) {
        let before = self.map()["pauses"].as_u64();
        self.send(arguments);
        self.send(&["key", "Pause"]);
        self.until("the events", |map| (map["pauses"].as_u64() > before && map["busy"] == false).then_some(()));
    }

    pub fn hover(&self, at: DVec2) {
        let at = at.round();
        self.send(&["mousemove", &at.x.to_string(), &at.y.to_string()]);
        self.until("the pointer", |map| {
            (serde_json::from_value::<DVec2>(map["pointer"].clone()).ok()? == at && map["busy"] == false).then_some(())
        });
    }

    pub fn click_at(&self, at: DVec2) {
        self.hover(at);
        self.act(&["click", "1"]);
    }

    /// The corners of the last enabled widget with this label, or else with one that starts so.
    pub fn rect(&self, label: &str) -> [DVec2; 2] {
        let widget = self.until(label, |map| {
            let controls = || widgets(map).filter(|widget| widget["enabled"] == true && widget["label"].is_string());
            let exact = controls().filter(|widget| widget["label"] == label);
            let lowest = |a: &&Value, b: &&Value| a["rect"][1].as_f64().partial_cmp(&b["rect"][1].as_f64()).unwrap();
            let alike = || {
                controls()
                    .filter(|widget| {
                        text(widget).is_some_and(|text| text.trim_start_matches(is_icon).starts_with(label))
                    })
                    .min_by(lowest)
            };
            exact.max_by(lowest).or_else(alike).cloned()
        });
        let [left, top, right, bottom] = serde_json::from_value(widget["rect"].clone()).unwrap();
        [DVec2::new(left, top), DVec2::new(right, bottom)]
    }

    pub fn middle(&self, label: &str) -> DVec2 {
        self.rect(label).into_iter().sum::<DVec2>() / 2.0
    }

    /// Scrolls the widget's panel first, if it is out of sight.
    pub fn click(&self, label: &str) {
        for _ in 0..40 {
            let ([min, max], at) = (self.rect(label), self.middle(label));
            // A widget of the right panel that is scrolled up can lie behind the toolbar, whose middle is at 18.
            let is_in_toolbar = (at.y - 18.0).abs() < 3.0 && max.y - min.y < 30.0;
            if (45.0..705.0).contains(&at.y) || is_in_toolbar {
                return self.click_at(at);
            }
            self.scroll(DVec2::new(at.x, 380.0), if at.y < 45.0 { "4" } else { "5" });
        }
        panic!("{label} cannot be scrolled into sight");
    }

    pub fn shows(&self, words: &str) -> bool {
        widgets(&self.map()).filter_map(text).any(|text| text.contains(words))
    }

    pub fn offers(&self, label: &str) -> bool {
        widgets(&self.map()).any(|widget| widget["label"] == label && widget["enabled"] == true)
    }

    pub fn expect(&self, words: &str) {
        self.until(words, |map| widgets(map).filter_map(text).any(|text| text.contains(words)).then_some(()));
    }

    pub fn drag(&self, from: DVec2, to: DVec2) {
        self.drag_with("1", from, to);
    }

    pub fn drag_with(&self, button: &str, from: DVec2, to: DVec2) {
        self.hover(from);
        self.act(&["mousedown", button]);
        self.hover(from.midpoint(to));
        self.hover(to);
        self.act(&["mouseup", button]);
    }

    /// Button 4 is up, and 5 is down.
    pub fn scroll(&self, at: DVec2, button: &str) {
        self.hover(at);
        self.act(&["click", "--repeat", "4", "--delay", "5", button]);
    }

    /// Takes an entry of a drop-down list.
    pub fn choose(&self, list: &str, entry: &str) {
        self.click(list);
        self.click(entry);
    }

    pub fn clipboard_picture(&self) -> RgbaImage {
        let mut paste = Command::new("xclip");
        paste.args(["-selection", "clipboard", "-target", "image/png", "-out"]).env("DISPLAY", &self.display);
        image::load_from_memory(&paste.output().expect("xclip is needed: run scripts/test").stdout)
            .unwrap()
            .into_rgba8()
    }

    /// A click whose press and release arrive in different frames, as a hand's do.
    pub fn press_and_release(&self) {
        self.act(&["mousedown", "1"]);
        self.act(&["mouseup", "1"]);
    }

    pub fn key(&self, key: &str) {
        self.act(&["key", key]);
    }

    pub fn type_text(&self, text: &str) {
        self.act(&["type", "--delay", "2", text]);
        self.until("the typed text", |map| {
            widgets(map).any(|widget| widget["value"].as_str().is_some_and(|value| value.ends_with(text))).then_some(())
        });
    }

    /// Runs a command through the palette.
    pub fn command(&self, name: &str) {
        self.click("Find a command…");
        self.type_text(name);
        self.key("Return");
    }

    /// Picks a file of the desk in the open dialog.
    pub fn choose_file(&self, name: &str) {
        let row = self.until(name, |map| {
            widgets(map)
                .find(|widget| {
                    widget["role"] == "Button" && text(widget).is_some_and(|text| text.ends_with(&format!(" {name}")))
                })
                .cloned()
        });
        self.click(row["label"].as_str().unwrap());
        self.click("Open");
    }

    pub fn save(&self) {
        self.click("Save");
        self.expect("Saved ");
    }

    pub fn camera(&self) -> Camera {
        serde_json::from_value(self.map()["camera"].clone()).unwrap()
    }

    /// Where a point of the model is on screen.
    pub fn project(&self, point: DVec3) -> DVec2 {
        let [min, max] = self.rect("3D view");
        let around = hazmark_step::Bounds::of([point]).grown(10.0);
        min + hazmark_spatial::Lens::new(&self.camera(), max - min, &around).project(point).unwrap()
    }

    /// The 3D view as it is on screen.
    pub fn view_picture(&self) -> RgbaImage {
        let [min, max] = self.rect("3D view").map(|corner| corner.as_uvec2());
        image::imageops::crop_imm(&self.screenshot(), min.x, min.y, max.x - min.x, max.y - min.y).to_image()
    }

    /// The whole window, once two captures in a row agree.
    pub fn screenshot(&self) -> RgbaImage {
        let capture = || {
            std::thread::sleep(Duration::from_millis(700));
            let mut import = Command::new("import");
            let png = import.args(["-window", "root", "png:-"]).env("DISPLAY", &self.display).output().unwrap().stdout;
            image::load_from_memory(&png).unwrap().into_rgba8()
        };
        let mut last = capture();
        std::iter::repeat_with(capture).take(20).find(|now| std::mem::replace(&mut last, now.clone()) == *now).unwrap()
    }

    /// As `kill -9`.
    pub fn kill(mut self) {
        self.program.0.kill().unwrap();
    }
}

fn widgets(map: &Value) -> impl Iterator<Item = &Value> {
    map["widgets"].as_array().into_iter().flatten()
}

fn text(widget: &Value) -> Option<&str> {
    widget["label"].as_str().or(widget["value"].as_str())
}

fn is_icon(character: char) -> bool {
    character == ' ' || ('\u{e000}'..='\u{f8ff}').contains(&character)
}
