//! The two sides' workspaces and keys.

use std::collections::BTreeSet;
use std::sync::LazyLock;

use entente_core::base::signing::{KeyFiles, generate_key};
use entente_core::changes::Edit;
use entente_core::io::workspace::Workspace;
use entente_core::model::{Attribute, Row, Table};
use serde_json::{Value, json};

use crate::support::{Sandbox, each};

pub const HEAD: &str = r#"
[federation]
name = "Grants"
token_service = "urn:sts"
attributes = [{ name = "function", uri = "urn:function", values = ["director", "assistant"] }]
"#;

pub const UNIVERSITY: &str = r#"
[[domains]]
name = "Uni"
attributes = [
  { name = "role", uri = "urn:role", values = ["chief", "officer", "clerk", "private-value"], description = "private-note" },
  { name = "years", uri = "urn:years", type = "integer" },
  { name = "private-attribute" },
]
outbound = [{ when = ["role=clerk"], grant = "function=assistant" }]
inbound = [{ when = ["function=director"], grant = "private-attribute=private-inbound" }]
users = [{ name = "private-user", holds = ["role=officer", "years=9"] }]
services = [{ name = "private-service", permit = [{ when = ["private-attribute=private-rule"] }] }]
[[domains]]
name = "Bank"
attributes = [{ name = "level", uri = "urn:level", values = ["high"] }]
"#;

pub const HOST: &str = r#"
[[domains]]
name = "Uni"
attributes = [{ name = "uni-role", uri = "urn:role", values = ["clerk"] }]
outbound = [{ when = ["uni-role=clerk"], grant = "function=assistant" }]
[[domains]]
name = "Bank"
attributes = [{ name = "level", uri = "urn:level", values = ["high", "private-level"] }]
inbound = [{ when = ["function=director"], grant = "level=high" }]
services = [{ name = "pay", promoted = true, permit = [{ when = ["level=high"] }] }, { name = "orders" }]
"#;

pub static KEYS: LazyLock<[KeyFiles; 3]> = LazyLock::new(|| {
    ["uni", "host", "stranger"].map(|name| generate_key(name, jiff::Timestamp::now()).unwrap())
});

pub struct Talks(pub Sandbox);

impl Talks {
    pub fn new() -> Self {
        let sandbox = Sandbox::new();
        for (name, keys) in ["uni", "host", "stranger"].iter().zip(&*KEYS) {
            sandbox.write(&format!("{name}/key.pem"), &keys.key);
            sandbox.write(&format!("{name}/cert.pem"), &keys.certificate);
            sandbox.write(
                &format!("{name}.toml"),
                format!("{HEAD}{}", if *name == "host" { HOST } else { UNIVERSITY }),
            );
            sandbox.run(&format!("init {name}.entente --from {name}.toml"), 0);
        }
        Self(sandbox)
    }

    /// Gives one side a new workspace from this description.
    pub fn start_anew(&self, side: &str, description: &str) {
        self.0.write(&format!("{side}.toml"), description);
        std::fs::remove_file(self.0.path(&format!("{side}.entente"))).unwrap();
        self.0.run(&format!("init {side}.entente --from {side}.toml"), 0);
    }

    /// Runs a command as one side, with its key, confirming the sender's true fingerprint.
    #[track_caller]
    pub fn send(&self, side: &str, command: &str, flags: &[&str], out: &str, status: i32) -> Value {
        let (verb, file) = command.split_once(' ').unwrap_or((command, ""));
        let trust = if file.is_empty() {
            String::new()
        } else {
            format!("--trust {}", self.fingerprint(if side == "uni" { "host" } else { "uni" }))
        };
        let line =
            format!("{verb} {side}.entente {file} {trust} --key {side}/key.pem --out {out} --json");
        serde_json::from_str(&self.0.run_with(&line, flags, status).stdout).unwrap()
    }

    pub fn fingerprint(&self, side: &str) -> String {
        entente_core::io::files::read_signer(&self.0.path(&format!("{side}/key.pem")), None, None)
            .unwrap()
            .facts()
            .unwrap()
            .fingerprint
    }

    pub fn workspace(&self, side: &str) -> Workspace {
        Workspace::open(&self.0.path(&format!("{side}.entente"))).unwrap()
    }

    /// The shared rows by URI, since each side has its own names.
    pub fn table(&self, side: &str) -> BTreeSet<String> {
        let fed = self.workspace(side).federation().clone();
        let uri = |id| fed.get::<Attribute>(id).unwrap().uri.clone();
        let rows = fed
            .all::<Row>()
            .filter(|(_, row)| matches!(row.table, Table::Outbound(_) | Table::Agreement(_)));
        let text = |row: &Row| {
            let when: Vec<String> =
                row.when.iter().map(|own| format!("{}{}", uri(own.attribute), own.test)).collect();
            format!(
                "{} -> {}={}",
                when.join(" "),
                uri(row.grant.attribute),
                row.grant.value.clone().unwrap_or_default()
            )
        };
        rows.map(|(_, row)| text(row)).collect()
    }

    /// For each change of the one proposal, whether the workspace has departed from it.
    pub fn lapsed(&self, side: &str) -> Value {
        let all = self.0.json(&format!("review {side}.entente"), 0);
        let reference = all["proposals"][0]["reference"].as_str().unwrap();
        each(&self.0.json(&format!("review {side}.entente {reference}"), 0)["items"], "has_lapsed")
    }

    pub fn add_row(&self, side: &str, when: &str, grant: &str) {
        let mut workspace = self.workspace(side);
        let fed = workspace.federation().clone();
        let uni = fed.find_domain("Uni").unwrap();
        let row = json!({
            "kind": "row", "table": Table::Outbound(uni),
            "when": [fed.parse_condition(Some(uni), when).unwrap()], "grant": fed.parse_term(None, grant).unwrap(),
        });
        workspace.apply(Edit::Add { record: serde_json::from_value(row).unwrap() }).unwrap();
    }

    /// The university proposes three changes, as `1.xml`.
    pub fn opened() -> Self {
        let talks = Self::new();
        let rows = [
            ["--remove", "role=clerk -> function=assistant"],
            ["--add", "role=chief -> function=director"],
            ["--add", "role=officer and years>=5 -> function=director"],
            ["--outbound", "Uni"],
            ["--comment", "2=Chiefs sign"],
            ["--note", "As <b>agreed</b> & \"noted\"\nby phone"],
        ];
        talks.send("uni", "propose", &rows.concat(), "1.xml", 0);
        talks
    }
}
