//! A published contract as artifacts: one for each file, with its imports as references.

use petgraph::graphmap::DiGraphMap;
use petgraph::visit::{DfsPostOrder, Walker};

use crate::analysis::registry::OfferedVersion;
use crate::base::encoding::declaring_utf8;
use crate::base::signing::digest_of;
use crate::base::text::{dedupe_by, hex};
use crate::base::{Error, Result};
use crate::contract::OpenFile;
use crate::model::Publication;

const LONGEST_ID: usize = 512;

pub(super) struct Artifact<'a> {
    /// Its number in the contract; 0 for the root.
    pub file: usize,
    pub id: String,
    pub path: &'a str,
    pub kind: &'static str,
    pub content: String,
    /// Each location as it is written, and the file that it means.
    pub imports: Vec<(&'a str, usize)>,
}

/// Each comes after those that it imports, cycles aside.
pub(super) fn of<'a>(current: &OfferedVersion<'a>) -> Result<Vec<Artifact<'a>>> {
    let reading = current.contract.reading()?;
    let mut graph: DiGraphMap<usize, ()> =
        reading.links.iter().map(|link| (link.from, link.to)).collect();
    graph.add_node(0);
    let artifact = |file: usize| {
        let own = &reading.files[file];
        let OpenFile { text, artifact_type: kind, .. } = current.contract.open(own)?;
        let links = reading.links.iter().filter(|link| link.from == file);
        let mut imports = Vec::from_iter(links.map(|link| match link.location.as_str() {
            "" => (reading.files[link.to].path.as_str(), link.to),
            location => (location, link.to),
        }));
        dedupe_by(&mut imports, |&(name, _)| name);
        let id = artifact_id(current.publication, (file > 0).then_some(own.path.as_str()));
        let content = declaring_utf8(text);
        Ok(Artifact { file, id, path: &own.path, kind, content, imports })
    };
    DfsPostOrder::new(&graph, 0).iter(&graph).map(artifact).collect()
}

/// `DOMAIN:NAME` for the root, with the steps of its path after that for another file.
pub(super) fn artifact_id(publication: &Publication, path: Option<&str>) -> String {
    let steps = path.into_iter().flat_map(|path| path.split('/'));
    joined([&*publication.domain, &publication.name].into_iter().chain(steps))
}

pub(super) fn group_id(given: Option<&str>, federation: &str) -> Result<String> {
    let Some(group) = given.map(str::trim) else { return Ok(joined([federation])) };
    let is_allowed = |c: char| (c.is_ascii_graphic() || c == ' ') && c != '%';
    if group.chars().all(is_allowed) && group.len() <= LONGEST_ID && group.contains(|c| c != '.') {
        return Ok(group.to_owned());
    }
    Err(Error::invalid(format!("`{group}` cannot be the name of a group"))
        .hint(format!("Use up to {LONGEST_ID} ASCII characters, and no `%`.")))
}

/// Apicurio takes only ASCII, and no `%`. Different names give different ids.
fn joined<'a>(names: impl IntoIterator<Item = &'a str>) -> String {
    let escaped = |name: &str| -> String {
        let spell = |(at, byte): (usize, u8)| {
            if byte.is_ascii_alphanumeric() || b"-_".contains(&byte) || (byte == b'.' && at > 0) {
                char::from(byte).to_string()
            } else {
                format!("~{byte:02X}")
            }
        };
        name.bytes().enumerate().map(spell).collect()
    };
    let id = names.into_iter().map(escaped).collect::<Vec<_>>().join(":");
    if id.len() <= LONGEST_ID {
        return id;
    }
    let digest = hex(&digest_of(id.as_bytes()));
    format!("{}~~{digest}", &id[..LONGEST_ID - digest.len() - 2])
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ids_are_ascii_short_enough_and_distinct() {
        assert_eq!(
            joined(["Lycée 5%", "a:b", "..", "c.xsd"]),
            "Lyc~C3~A9e~205~25:a~3Ab:~2E.:c.xsd"
        );
        let long = "é".repeat(200);
        let [a, b] = ["a", "b"].map(|last| joined([long.as_str(), last]));
        assert_eq!(a.len(), LONGEST_ID);
        assert_ne!(a, b);
    }
}
