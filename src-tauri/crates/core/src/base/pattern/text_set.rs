//! A set of texts that patterns describe. It is closed under all that rows do to a value.

use super::glob::Glob;

/// Comparing every pattern with every other is not worth it in longer lists.
const FEW: usize = 64;

/// The texts that match some pattern of each list in `all`, and none in `none`.
#[derive(Debug, Clone, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct TextSet {
    all: Vec<Vec<Glob>>,
    none: Vec<Glob>,
}

impl TextSet {
    pub fn everything() -> Self {
        Self::default()
    }

    pub fn new(like: Vec<Glob>, except: Vec<Glob>) -> Self {
        Self::of_lists(vec![like], except)
    }

    pub fn of_texts(texts: impl IntoIterator<Item = impl AsRef<str>>) -> Self {
        Self::new(texts.into_iter().map(|text| Glob::exact(text.as_ref())).collect(), Vec::new())
    }

    /// A text must match some pattern of each of these lists.
    pub fn required(&self) -> &[Vec<Glob>] {
        &self.all
    }

    pub fn excepted(&self) -> &[Glob] {
        &self.none
    }

    pub fn contains(&self, text: &str) -> bool {
        let some_match = |globs: &Vec<Glob>| globs.iter().any(|glob| glob.matches(text));
        self.all.iter().all(some_match) && !some_match(&self.none)
    }

    /// Its members, if it plainly lists them.
    pub fn listed(&self) -> Option<Vec<String>> {
        match (&self.all[..], &self.none[..]) {
            ([only], []) => only.iter().map(Glob::only_text).collect(),
            _ => None,
        }
    }

    pub fn and(&self, other: &Self) -> Self {
        Self::of_lists([&self.all[..], &other.all].concat(), [&self.none[..], &other.none].concat())
    }

    /// Sets that together hold what this one does and `other` does not.
    pub fn without(&self, other: &Self) -> Vec<Self> {
        let unmatched = other.all.iter().map(|globs| Self { all: Vec::new(), none: globs.clone() });
        let excepted = Self { all: vec![other.none.clone()], none: Vec::new() };
        let parts = unmatched.chain([excepted]).map(|part| self.and(&part));
        parts.filter(|part| !part.is_plainly_empty()).collect()
    }

    /// False does not say that it has a member: only a [search](super::find_member) does.
    pub fn is_plainly_empty(&self) -> bool {
        self.all.iter().any(Vec::is_empty)
    }

    /// Whether its patterns alone show that it holds all that `other` does.
    pub fn plainly_includes(&self, other: &Self) -> bool {
        self.all.iter().all(|wide| other.all.iter().any(|narrow| includes(wide, narrow)))
            && self.none.iter().all(|glob| other.has_none_of(glob))
    }

    fn has_none_of(&self, glob: &Glob) -> bool {
        self.none.iter().any(|own| own.includes(glob))
            || self.all.iter().any(|globs| excludes(globs, glob))
    }

    /// With a list of patterns in the place of each one.
    pub(super) fn mapped(&self, change: impl Fn(&Glob) -> Vec<Glob>) -> Self {
        let each = |globs: &Vec<Glob>| globs.iter().flat_map(&change).collect();
        Self::of_lists(self.all.iter().map(each).collect(), each(&self.none))
    }

    /// Leaves out what plainly makes no difference, so that most equal sets look equal.
    fn of_lists(all: Vec<Vec<Glob>>, none: Vec<Glob>) -> Self {
        let given = Self { all: all.into_iter().map(widest).collect(), none: widest(none) };
        let is_listed = |globs: &&Vec<Glob>| globs.iter().all(|glob| glob.only_text().is_some());
        if let Some(texts) = given.all.iter().find(is_listed) {
            let is_member = |glob: &&Glob| {
                (given.all.len() == 1 && given.none.is_empty()) || given.contains(&glob.filled(""))
            };
            let members = texts.iter().filter(is_member).cloned().collect();
            return Self { all: vec![members], none: Vec::new() };
        }
        let can_match = |own: &Vec<Glob>, glob: &Glob| {
            !given.none.iter().any(|excepted| excepted.includes(glob))
                && !given.all.iter().any(|other| other != own && excludes(other, glob))
        };
        let useful = |own: &Vec<Glob>| {
            own.iter().filter(|glob| own.len() > FEW || can_match(own, glob)).cloned().collect()
        };
        let mut all: Vec<Vec<Glob>> = given.all.iter().map(useful).collect();
        if all != given.all {
            return Self::of_lists(all, given.none);
        }
        all.sort_unstable();
        all.dedup();
        all.retain(|globs| *globs != [Glob::any()]);
        for index in (0..all.len()).rev() {
            if (0..all.len()).any(|other| other != index && includes(&all[index], &all[other])) {
                all.remove(index);
            }
        }
        let mut none = given.none;
        none.retain(|glob| !all.iter().any(|globs| globs.len() <= FEW && excludes(globs, glob)));
        Self { all, none }
    }
}

fn includes(wide: &[Glob], narrow: &[Glob]) -> bool {
    let is_in = |glob: &Glob| {
        wide.binary_search(glob).is_ok()
            || (wide.len() <= FEW && wide.iter().any(|own| own.includes(glob)))
    };
    narrow.iter().all(is_in)
}

fn excludes(globs: &[Glob], glob: &Glob) -> bool {
    globs.iter().all(|own| own.excludes(glob))
}

/// Sorted, and without those that another includes.
fn widest(mut globs: Vec<Glob>) -> Vec<Glob> {
    globs.sort_unstable();
    globs.dedup();
    if globs.len() <= FEW {
        for index in (0..globs.len()).rev() {
            if (0..globs.len()).any(|other| other != index && globs[other].includes(&globs[index]))
            {
                globs.remove(index);
            }
        }
    }
    globs
}
