//! Writes the commands, every type that they carry, and the core's tables of formats as TypeScript.

use std::any::TypeId;
use std::collections::{BTreeMap, HashSet};
use std::fs;
use std::path::Path;

use entente_core::base::Keyword;
use entente_core::formats::export::{ExportFormat, ExportFormatInfo};
use entente_core::formats::import::{ImportFormat, TableFormat};
use serde_json::json;
use ts_rs::{Config, TS, TypeVisitor};

use crate::failure::{Failure, Outcome};
use crate::job::Job;
use crate::notice::Notice;

pub struct Bindings {
    config: Config,
    visited: HashSet<TypeId>,
    declarations: BTreeMap<String, String>,
    commands: String,
}

impl Bindings {
    pub fn command<Request: TS + 'static, Reply: TS + 'static>(
        &mut self,
        name: &str,
        _: fn(&Job, Request) -> Outcome<Reply>,
    ) {
        self.visit::<Request>();
        self.visit::<Reply>();
        let (request, reply) = (Request::name(&self.config), Reply::name(&self.config));
        self.commands += &format!("  {name}: {{ request: {request}; reply: {reply} }};\n");
    }
}

impl TypeVisitor for Bindings {
    fn visit<T: TS + 'static + ?Sized>(&mut self) {
        if !self.visited.insert(TypeId::of::<T>()) {
            return;
        }
        if T::output_path().is_some() {
            let (name, docs) = (T::ident(&self.config), T::docs().unwrap_or_default());
            let declaration = format!("{docs}export {}\n", T::decl(&self.config));
            let earlier = self.declarations.insert(name.clone(), declaration.clone());
            assert!(earlier.is_none_or(|text| text == declaration), "two types are named {name}");
        }
        T::visit_dependencies(self);
        T::visit_generics(self);
    }
}

fn formats() -> String {
    let mut exports =
        Vec::from_iter(ExportFormat::WORDS.iter().map(|(it, word)| (word, it.info())));
    exports.sort_by_key(|(_, info)| info.kind);
    let exports = exports.iter().map(|(word, info)| format!("  {word}: {},\n", json!(info)));
    let tables =
        TableFormat::WORDS.iter().map(|(it, word)| format!("  {word}: {},\n", json!(it.usage())));
    format!(
        "\nexport const EXPORT_FORMATS: Record<ExportFormat, ExportFormatInfo> = {{\n{}}};\n\
         \nexport const TABLE_FORMATS: Record<TableFormat, string> = {{\n{}}};\n\
         \nexport const IMPORT_FORMATS: [string, string][] = {};\n",
        String::from_iter(exports),
        String::from_iter(tables.rev()),
        json!(ImportFormat::by_content())
    )
}

fn typescript(declare: fn(&mut Bindings)) -> String {
    let mut bindings = Bindings {
        config: Config::new().with_large_int("number"),
        visited: HashSet::new(),
        declarations: BTreeMap::new(),
        commands: String::new(),
    };
    declare(&mut bindings);
    bindings.visit::<Failure>();
    bindings.visit::<Notice>();
    bindings.visit::<ExportFormatInfo>();
    let types = bindings.declarations.into_values().collect::<Vec<_>>().join("\n");
    let text = format!(
        "// Generated from src-tauri/src/commands by `make bindings`. Do not edit.\n\n\
         export interface Commands {{\n{}}}\n\n{types}{}",
        bindings.commands,
        formats()
    );
    text.lines().flat_map(|line| [line.trim_end(), "\n"]).collect()
}

pub fn assert_current(declare: fn(&mut Bindings)) {
    let file = Path::new(env!("CARGO_MANIFEST_DIR")).join("../ui/src/backend/generated.ts");
    let text = typescript(declare);
    if std::env::var_os("UPDATE_BINDINGS").is_some() {
        fs::write(&file, &text).unwrap();
    }
    assert!(fs::read_to_string(file).unwrap() == text, "out of date: run `make bindings`");
}
