//! Frees what belongs to the [regions](crate::common::expander::hygiene::regions) that have died.

use crate::common::expander::hygiene::regions::{Contents, Handle};
use crate::common::expander::prelude::*;

impl Expander<'_> {
    /// Whether nothing is being expanded, so that all that is in use is held.
    pub fn may_sweep(&self) -> bool {
        !self.is_compiling() && !self.environment.regions.is_any_open()
    }

    /// Forgets all that has these `broken` handles.
    pub fn sweep(&mut self, broken: &HashSet<Handle>) {
        assert!(self.may_sweep());
        let (regions, vars) = self.environment.regions.take_dead(broken);
        let vars = HashSet::from_iter(vars);
        let units = HashSet::from_iter(regions.iter().flat_map(|it| &it.units).copied());
        let meanings = regions.iter().flat_map(|it| &it.meanings).copied();
        let meanings = meanings.chain(vars.iter().copied().map(Meaning::Variable)).collect();
        self.session.bases.retain(|_, unit| !units.contains(unit));
        self.libraries.instances.sweep(&units);
        self.top_level.sweep(&units, &vars);
        self.macros.properties.sweep(broken, &meanings);
        self.phases.sweep(broken, &vars);
        self.free(&regions);
        // SAFETY: the expander keeps symbols and not their texts, and nothing is being expanded.
        unsafe { Symbol::free_all_but(&self.environment.symbols()) };
    }

    /// The rest of a sweep, which is all that is needed for a region that was never held.
    pub(crate) fn free(&mut self, regions: &[Contents]) {
        self.environment.free(regions);
        for &meaning in regions.iter().flat_map(|it| &it.meanings) {
            self.macros.remove(meaning);
        }
        let files = HashSet::from_iter(regions.iter().flat_map(|it| &it.files).copied());
        if !files.is_empty() {
            self.context.sources.remove(&files);
            self.session.read.retain(|start, _| !files.contains(start));
            self.libraries.files.forget(&files);
        }
    }
}
