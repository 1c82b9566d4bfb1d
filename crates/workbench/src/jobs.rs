//! Work on other threads. Each job ends by handing back what should then happen to the workbench.

use std::sync::Arc;
use std::thread::JoinHandle;
use std::time::Duration;

use anyhow::{Result, anyhow};
use hazmark_panels::tr;
use hazmark_step::Progress;

use crate::Workbench;

/// How often the window looks in on running work.
pub const POLL: Duration = Duration::from_millis(60);

pub type Then = Box<dyn FnOnce(&mut Workbench) + Send>;

struct Job {
    /// A job with a label holds the window, and shows its progress.
    label: Option<String>,
    cancellable: bool,
    progress: Arc<Progress>,
    thread: JoinHandle<Result<Then>>,
}

#[derive(Default)]
pub struct Jobs(Vec<Job>);

impl Jobs {
    fn spawn<T: FnOnce(&mut Workbench) + Send + 'static>(
        &mut self,
        label: Option<String>,
        cancellable: bool,
        work: impl FnOnce(&Progress) -> Result<T> + Send + 'static,
    ) {
        let progress = Arc::new(Progress::default());
        let shared = progress.clone();
        let thread = std::thread::spawn(move || work(&shared).map(|then| Box::new(then) as Then));
        self.0.push(Job { label, cancellable, progress, thread });
    }

    /// Holds the window until it is done or cancelled.
    pub fn start<T: FnOnce(&mut Workbench) + Send + 'static>(
        &mut self,
        label: String,
        work: impl FnOnce(&Progress) -> Result<T> + Send + 'static,
    ) {
        self.spawn(Some(label), true, work);
    }

    /// Holds the window until it is done.
    pub fn insist<T: FnOnce(&mut Workbench) + Send + 'static>(
        &mut self,
        label: String,
        work: impl FnOnce() -> Result<T> + Send + 'static,
    ) {
        self.spawn(Some(label), false, |_| work());
    }

    pub fn quietly<T: FnOnce(&mut Workbench) + Send + 'static>(
        &mut self,
        work: impl FnOnce() -> Result<T> + Send + 'static,
    ) {
        self.spawn(None, false, |_| work());
    }

    pub fn are_running(&self) -> bool {
        !self.0.is_empty()
    }

    pub fn hold_the_window(&self) -> bool {
        self.0.iter().any(|job| job.label.is_some())
    }

    pub fn show(&self, ctx: &egui::Context) {
        let Some((job, label)) = self.0.iter().find_map(|job| Some((job, job.label.as_ref()?))) else { return };
        egui::Modal::new("progress".into()).backdrop_color(egui::Color32::from_black_alpha(24)).show(ctx, |ui| {
            ui.set_width(360.0);
            ui.add(egui::Label::new(label).truncate());
            ui.add(egui::ProgressBar::new(job.progress.fraction().max(0.03)).desired_height(8.0));
            if job.cancellable
                && ui.add_enabled(!job.progress.is_cancelled(), egui::Button::new(tr!("Cancel"))).clicked()
            {
                job.progress.cancel();
            }
        });
    }
}

impl Workbench {
    pub(crate) fn finish_jobs(&mut self, ctx: &egui::Context) {
        let finished: Vec<Job> = self.jobs.0.extract_if(.., |job| job.thread.is_finished()).collect();
        for job in finished {
            ctx.request_repaint();
            match job
                .thread
                .join()
                .unwrap_or_else(|_| Err(anyhow!(tr!("The task failed unexpectedly. The project is unchanged."))))
            {
                Ok(then) => then(self),
                Err(_) if job.progress.is_cancelled() => self.notices.say(tr!("Cancelled.")),
                Err(error) => self.notices.error(&error),
            }
        }
    }
}
