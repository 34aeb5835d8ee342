//! What a workspace remembers of where a file was: its path from what the user chose, and none of
//! the folders above that.

use rustc_hash::FxHashMap;

use crate::contract::paths::tail;

/// A file that is chosen by itself is known by its folder too, since many share a name.
pub(super) const STEPS_OF_FILE: usize = 2;

/// For each path that was chosen, where in it its source begins.
pub(super) struct Sources(FxHashMap<String, usize>);

impl Sources {
    /// Each path comes with the number of its last steps to keep. More are kept where two would
    /// otherwise read the same.
    pub fn of(chosen: impl Iterator<Item = (String, usize)>) -> Self {
        let trimmed = |(path, steps): (String, _)| (path.trim_end_matches('/').to_owned(), steps);
        let mut kept = FxHashMap::from_iter(chosen.map(trimmed));
        loop {
            let mut uses = FxHashMap::<String, usize>::default();
            for (path, &steps) in &kept {
                *uses.entry(tail(path, steps).to_owned()).or_default() += 1;
            }
            let mut has_grown = false;
            for (path, steps) in &mut kept {
                if uses[tail(path, *steps)] > 1 && tail(path, *steps + 1) != tail(path, *steps) {
                    (*steps, has_grown) = (*steps + 1, true);
                }
            }
            if !has_grown {
                kept.iter_mut().for_each(|(path, at)| *at = path.len() - tail(path, *at).len());
                return Self(kept);
            }
        }
    }

    pub fn source_of(&self, path: &str) -> String {
        let above = path.match_indices('/').map(|(slash, _)| &path[..slash]);
        let start = above.chain([path]).find_map(|chosen| self.0.get(chosen));
        let source = start.map_or_else(|| tail(path, STEPS_OF_FILE), |&start| &path[start..]);
        source.trim_start_matches('/').to_owned()
    }
}
