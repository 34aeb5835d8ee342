//! Opens each workspace that it is given, and makes its border summary. `bench/members.py` times it.

use std::hint::black_box;
use std::path::Path;

use entente_core::analysis::access::Access;
use entente_core::base::Result;
use entente_core::io::workspace::Workspace;
use entente_core::model::Domain;

fn main() -> Result<()> {
    for path in std::env::args().skip(1).filter(|argument| argument != "--bench") {
        let fed = Workspace::open(Path::new(&path))?.federation().clone();
        let access = Access::new(fed.clone())?;
        for (domain, _) in fed.all::<Domain>() {
            black_box(access.border_summary(domain, false)?);
        }
    }
    Ok(())
}
