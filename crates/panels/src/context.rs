use hazmark_record::{Author, Edit, Files, Id, Project, PsiRevision};

/// What a panel may read, and where its answers go.
pub struct Context<'a> {
    pub project: &'a Project,
    pub files: &'a Files,
    /// The revision on show: the newest, an earlier one, or what an audience gets of either.
    pub revision: &'a PsiRevision,
    /// Changes whenever `revision` does. A key for caches.
    pub version: u64,
    /// The assessment on show can be changed: it is the newest draft, whole, and the author is an engineer.
    pub editable: bool,
    pub author: &'a Author,
    /// The language in which the project's texts are shown and typed.
    pub language: &'a str,
    pub selected: Option<Id>,
    /// The audience whose preview is on show.
    pub audience: Option<Id>,
    /// Geometry is picked in the 3D view.
    pub has_picked: bool,
    pub out: &'a mut Outbox,
}

/// One frame's answers. The edits become one undo step.
#[derive(Default)]
pub struct Outbox {
    pub edits: Vec<Edit>,
    /// Set while typing or dragging, so that successive frames' edits with the same key make one step.
    pub merge_key: Option<u64>,
    /// Carried out after the edits.
    pub requests: Vec<Request>,
}

/// What only the window can do.
#[derive(Debug, Clone, PartialEq)]
pub enum Request {
    /// Shows the item in the inspector and highlights it in 3D.
    Select(Option<Id>),
    /// As `Select`, and turns the camera to it.
    Reveal(Id),
    /// Removes the item, and says what else went with it.
    Remove(Id),
    /// Makes the picked geometry a new zone of this hazard.
    AddPickedZone {
        hazard: Id,
    },
    /// Makes the picked geometry the extent of this zone.
    BindPicked {
        zone: Id,
    },
    /// Makes the picked parts the occurrences of this safeguard measure.
    LinkPicked {
        measure: Id,
    },
    /// Gives the callout a leader to each picked point.
    AddPickedLeaders {
        callout: Id,
    },
    /// Sticks the sign on the picked face.
    StickSign {
        hazard: Option<Id>,
        sign: String,
    },
    ProposeView {
        hazard: Id,
    },
    /// Raises a change request from this design-change measure, with a picture of its hazards.
    RaiseChange {
        measure: Id,
    },
    /// Stores the present camera and staging in the view.
    UpdateView {
        view: Id,
    },
    /// Pins the comment to the picked point.
    PinComment {
        comment: Id,
    },
    /// Asks for a file, and makes it a new document that this item attaches, or a new revision of this document.
    Attach {
        to: Id,
    },
    /// Asks where to save a copy of the document's newest file.
    SaveDocument {
        document: Id,
    },
    /// Asks where to save a copy of an event's attachment.
    SaveAttachment(hazmark_record::DocumentRevision),
    /// Adds the picked parts to the failure mode.
    LinkPickedParts {
        mode: Id,
    },
    /// Pins the event to the picked point.
    PinEvent {
        event: Id,
    },
    /// Colours the model by criticality, or ends that.
    ToggleCriticality,
    ShowField(crate::FieldTab),
    /// Evaluates the conditions on all readings.
    EvaluateReadings,
    /// Asks for a folder or zip of sign artwork.
    InstallSigns,
    /// Asks for the company library's file.
    ChooseLibrary,
    /// An earlier PSI revision by number, or the newest.
    ShowRevision(Option<u32>),
    PreviewAudience(Option<Id>),
    /// Opens the side-by-side review of what a new model did to the zones.
    ReviewChanges,
    /// For this guard check or platform.
    Guard(Id, crate::GuardRequest),
    AddPlatform,
    Notify(String),
}

impl Context<'_> {
    pub fn edit(&mut self, edit: Edit) {
        self.out.edits.push(edit);
    }

    pub fn request(&mut self, request: Request) {
        self.out.requests.push(request);
    }
}
