//! The layers of the core, and what each must not know.

use std::collections::{BTreeMap, BTreeSet};

use syn::visit::{self, Visit};

use crate::imports::{Crate, Segments};

/// Each uses only those before it.
pub const LAYERS: [&str; 9] =
    ["base", "contract", "model", "analysis", "formats", "changes", "runtime", "io", "operations"];

/// A path, and the only folders of the core that may name it.
const KEPT_TO: [(&str, &[&str]); 10] = [
    ("std::fs", &["io"]),
    ("std::net", &["io", "base/address"]),
    ("walkdir", &["io"]),
    ("tempfile", &["io"]),
    ("rusqlite", &["io/workspace", "io/audit"]),
    ("ureq", &["io/network"]),
    ("toml", &["formats/description"]),
    ("quick_xml", &["base/xml", "formats/import"]),
    (
        "crate::base::xml",
        &[
            "base",
            "contract/wsdl",
            "contract/rewrite/leaks",
            "formats",
            "runtime",
            "io/network/uddi",
            "fuzzing",
        ],
    ),
    ("crate::contract::wsdl", &["contract/wsdl", "contract/kinds"]),
];

/// Methods that the standard library has too, so that a call says nothing.
const ALSO_OF_STD: [&str; 1] = ["reserve"];

fn layer_of(module: &[String]) -> Option<usize> {
    LAYERS.iter().position(|layer| module.first().is_some_and(|own| own == layer))
}

/// It names every layer, and three of them take their former names from it.
pub fn is_released(module: &Segments) -> bool {
    module == &["released"]
}

pub fn faults(core: &Crate) -> Vec<String> {
    let mut faults = upward_calls(core);
    for file in core.sources.keys().filter(|file| !file.is_empty() && !is_released(file)) {
        let (name, own) = (file.join("/"), layer_of(file));
        if own.is_none() && name != "fuzzing" {
            faults.push(format!("{name} is in no layer"));
        }
        for other in core.imports_of(file) {
            let is_above = own.zip(layer_of(other)).is_some_and(|(own, other)| own < other);
            if is_above || (is_released(other) && file.len() > 1) {
                faults.push(format!("{name} imports {}", other.join("/")));
            }
        }
        let paths = Vec::from_iter(core.paths_in(file).iter().map(|it| it.join("::") + "::"));
        for (kept, folders) in KEPT_TO {
            let may = folders.iter().any(|it| format!("{name}/").starts_with(&format!("{it}/")));
            if !may && paths.iter().any(|path| path.starts_with(&format!("{kept}::"))) {
                faults.push(format!("{name} knows {kept}"));
            }
        }
    }
    faults
}

/// A layer may give a lower layer's type a method, which needs no import to be called.
fn upward_calls(core: &Crate) -> Vec<String> {
    let mut layers: [Names; LAYERS.len()] = Default::default();
    for (file, source) in &core.sources {
        if let Some(layer) = layer_of(file) {
            layers[layer].visit_file(&syn::parse_file(source).unwrap());
        }
    }
    let mut faults = Vec::new();
    for (layer, names) in layers.iter().enumerate() {
        let (own, above) = layers.split_at(layer + 1);
        for (method, owners) in above.iter().flat_map(|it| &it.methods) {
            let is_at_hand = |owner: &String| {
                own.iter().any(|it| it.types.contains(owner))
                    && !above.iter().any(|it| it.types.contains(owner))
            };
            if names.calls.contains(method)
                && !ALSO_OF_STD.contains(&method.as_str())
                && !own.iter().any(|it| it.methods.contains_key(method))
                && let Some(owner) = owners.iter().find(|owner| is_at_hand(owner))
            {
                faults.push(format!("{} calls {owner}::{method} of a higher layer", LAYERS[layer]));
            }
        }
    }
    faults
}

#[derive(Default)]
struct Names {
    types: BTreeSet<String>,
    /// Each with the types that have it.
    methods: BTreeMap<String, Vec<String>>,
    calls: BTreeSet<String>,
}

impl Visit<'_> for Names {
    fn visit_item(&mut self, item: &syn::Item) {
        match item {
            syn::Item::Struct(syn::ItemStruct { ident, .. })
            | syn::Item::Enum(syn::ItemEnum { ident, .. }) => {
                _ = self.types.insert(ident.to_string())
            }
            syn::Item::Impl(block) if block.trait_.is_none() => {
                let syn::Type::Path(owner) = &*block.self_ty else { return };
                let owner = owner.path.segments.last().unwrap().ident.to_string();
                for member in &block.items {
                    if let syn::ImplItem::Fn(method) = member {
                        self.methods
                            .entry(method.sig.ident.to_string())
                            .or_default()
                            .push(owner.clone());
                    }
                }
            }
            _ => {}
        }
        visit::visit_item(self, item);
    }

    fn visit_expr_method_call(&mut self, call: &syn::ExprMethodCall) {
        self.calls.insert(call.method.to_string());
        visit::visit_expr_method_call(self, call);
    }
}
