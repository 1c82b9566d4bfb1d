//! Carries over the geometry that guard checks and platforms name. Their results go stale with the shape.

use hazmark_record::spatial::{Extent, Member};
use hazmark_record::{PsiRevision, Setup, Text};

use super::words::add_new;
use super::{Carry, Comparison};

impl Comparison {
    pub(super) fn carry_guarding(&self, revision: &PsiRevision, carry: &mut Carry) {
        for mut platform in revision.platforms.iter().cloned() {
            platform.extent = platform.extent.and_then(|old| self.carried_extent(&old, &mut platform.recheck));
            carry.put_rechecked(&platform, &platform.recheck);
        }
        for mut check in revision.guard_checks.iter().cloned() {
            let reasons = &mut check.recheck;
            check.removed = self.carried_members(&check.removed, reasons);
            match &mut check.setup {
                Setup::Reach(reach) => {
                    reach.meshes.iter_mut().for_each(|mesh| mesh.sheets = self.carried_members(&mesh.sheets, reasons));
                    reach.meshes.retain(|mesh| !mesh.sheets.is_empty());
                    reach.watched = reach.watched.iter().filter_map(|old| self.carried_extent(old, reasons)).collect();
                }
                Setup::Crushing { .. } => {}
                Setup::Curtain(curtain) => {
                    curtain.field = curtain.field.as_ref().and_then(|old| self.carried_extent(old, reasons));
                }
            }
            carry.put_rechecked(&check, &check.recheck);
        }
    }

    fn carried_members(&self, members: &[Member], reasons: &mut Vec<Text>) -> Vec<Member> {
        let followed = self.follow(members);
        add_new(reasons, followed.reasons);
        followed.members
    }

    fn carried_extent(&self, extent: &Extent, reasons: &mut Vec<Text>) -> Option<Extent> {
        let (carried, _, followed) = self.follow_extent(extent);
        add_new(reasons, followed.reasons);
        carried
    }
}
