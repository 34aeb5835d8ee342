//! Follows each port to its operations, and merges the policies attached along the way.

use rustc_hash::{FxHashMap, FxHashSet};

use super::attachments::Attachments;
use super::namespaces::WSDL_1;
use super::policy::Policies;
use super::requirements::{Alternatives, Files, Operation, PortPolicy, Spot};
use super::source::SectionKind;
use crate::{Diagnostic, DiagnosticCode};

/// One operation on one port, with every element whose policies apply to it.
pub(super) struct Way {
    operation: String,
    port: String,
    pub subjects: Vec<Spot>,
}

pub(super) fn read(
    files: &Files,
    policies: &mut Policies,
    diagnostics: &mut Vec<Diagnostic>,
) -> (Vec<Operation>, Alternatives) {
    let mut wsdl = Wsdl::index(files, diagnostics);
    let mut ways = wsdl.ways_through_ports();
    // Where every port lacks its binding, the operations may be known, but nobody passes them.
    let is_known = !ways.is_empty() || !wsdl.lacks_binding();
    if ways.is_empty() {
        ways = wsdl.ways_without_ports();
    }
    if ways.is_empty() {
        return (Vec::new(), if is_known { general(files, policies) } else { Vec::new() });
    }
    let attachments = Attachments::read(files, &ways, diagnostics);
    let mut operations: Vec<Operation> = Vec::new();
    let mut positions = FxHashMap::default();
    for mut way in ways {
        attachments.extend(&mut way.subjects);
        let alternatives = if is_known { policies.attached(&way.subjects) } else { Vec::new() };
        let position = *positions.entry(way.operation.clone()).or_insert(operations.len());
        if position == operations.len() {
            operations.push(Operation { name: way.operation, ports: Vec::new() });
        }
        operations[position].ports.push(PortPolicy { port: way.port, alternatives });
    }
    (operations, Vec::new())
}

/// With no operation to attach them to, all outermost policies of the root are taken to apply.
fn general(files: &Files, policies: &mut Policies) -> Alternatives {
    let mut outermost = Vec::new();
    files.parsed[0].document.root().walk(|element| {
        let is_expression = element.is_policy_expression();
        outermost.extend(is_expression.then_some(Spot { file: 0, node: element.id }));
        !is_expression && !element.is_aside()
    });
    let referred_to = policies.referred_to();
    outermost.retain(|policy| !referred_to.contains(policy));
    policies.merged(&outermost, 0)
}

struct Wsdl<'a> {
    files: &'a Files<'a>,
    /// Top-level components in document order, with their kind.
    components: Vec<(&'a str, Spot)>,
    by_name: FxHashMap<(&'a str, (String, String)), Vec<Spot>>,
    diagnostics: &'a mut Vec<Diagnostic>,
    reported: FxHashSet<(&'a str, Option<String>)>,
}

impl<'a> Wsdl<'a> {
    fn index(files: &'a Files<'a>, diagnostics: &'a mut Vec<Diagnostic>) -> Self {
        let mut wsdl = Self {
            files,
            components: Vec::new(),
            by_name: FxHashMap::default(),
            diagnostics,
            reported: FxHashSet::default(),
        };
        for (file, parsed) in files.parsed.iter().enumerate() {
            for section in parsed.sections_of(SectionKind::Wsdl) {
                let namespace = section.get("targetNamespace").unwrap_or_default();
                for part in
                    section.children().filter(|part| part.namespace() == section.namespace())
                {
                    let kind = if part.name() == "interface" { "portType" } else { part.name() };
                    let at = Spot { file, node: part.id };
                    wsdl.components.push((kind, at));
                    let name = (namespace.clone(), part.get("name").unwrap_or_default());
                    wsdl.by_name.entry((kind, name)).or_default().push(at);
                }
            }
        }
        wsdl
    }

    fn lacks_binding(&self) -> bool {
        self.reported.iter().any(|(kind, _)| *kind == "binding")
    }

    fn ways_through_ports(&mut self) -> Vec<Way> {
        let mut ways = Vec::new();
        for service in self.all("service") {
            for port in [self.parts(service, "port"), self.parts(service, "endpoint")].concat() {
                let Some(binding) = self.follow(port, "binding", "binding") else { continue };
                let subjects = [vec![service, port], self.endpoint_metadata(port)].concat();
                let interface = self.follow(service, "interface", "portType");
                ways.extend(self.through(Some(binding), interface, &self.name(port), &subjects));
            }
        }
        ways
    }

    /// Through bindings; failing those, through port types.
    fn ways_without_ports(&mut self) -> Vec<Way> {
        let mut ways = Vec::new();
        for binding in self.all("binding") {
            ways.extend(self.through(Some(binding), None, &self.name(binding), &[]));
        }
        if ways.is_empty() {
            for port_type in self.all("portType") {
                ways.extend(self.through(None, Some(port_type), &self.name(port_type), &[]));
            }
        }
        ways
    }

    fn through(
        &mut self,
        binding: Option<Spot>,
        interface: Option<Spot>,
        port: &str,
        above: &[Spot],
    ) -> Vec<Way> {
        // In WSDL 2.0 a binding's `type` is its protocol, and it covers its whole interface,
        // whatever it lists.
        let is_partial = binding.is_some_and(|b| self.files.element(b).namespace() == WSDL_1);
        let link = if is_partial { "type" } else { "interface" };
        let own = binding.and_then(|binding| self.follow(binding, link, "portType"));
        let port_types = self.with_extended(own.or(interface));
        let declared: Vec<Spot> =
            port_types.iter().flat_map(|&port_type| self.parts(port_type, "operation")).collect();
        let bound = binding.map(|binding| self.parts(binding, "operation")).unwrap_or_default();
        let callable = if bound.is_empty() || (!is_partial && !declared.is_empty()) {
            &declared
        } else {
            &bound
        };
        let mut by_name: FxHashMap<String, Vec<Spot>> = FxHashMap::default();
        for &operation in declared.iter().chain(&bound) {
            by_name.entry(self.name(operation)).or_default().push(operation);
        }
        let mut ways = Vec::new();
        // Overloads share a name, and so an action: it demands what any of them does.
        for operation in callable.iter().map(|&operation| self.name(operation)).collect::<Vec<_>>()
        {
            let Some(parts) = by_name.remove(&operation).filter(|_| !operation.is_empty()) else {
                continue;
            };
            let mut subjects = [above, binding.as_slice(), &port_types, &parts].concat();
            for input in
                parts.iter().flat_map(|&part| self.parts(part, "input")).collect::<Vec<_>>()
            {
                subjects.push(input);
                subjects.extend(self.follow(input, "message", "message"));
            }
            ways.push(Way { operation, port: port.to_owned(), subjects });
        }
        ways
    }

    fn with_extended(&self, interface: Option<Spot>) -> Vec<Spot> {
        let mut all = Vec::from_iter(interface);
        let mut next = 0;
        while let Some(&at) = all.get(next) {
            let element = self.files.element(at);
            for name in element.get("extends").unwrap_or_default().split_whitespace() {
                let parent = self.find(at, "portType", element.resolve(name));
                all.extend(parent.filter(|parent| !all.contains(parent)));
            }
            next += 1;
        }
        all
    }

    /// WS-Addressing lets a port's endpoint reference carry policies.
    fn endpoint_metadata(&self, port: Spot) -> Vec<Spot> {
        let references =
            self.files.element(port).children().filter(|child| child.name() == "EndpointReference");
        references
            .flat_map(|reference| reference.parts("Metadata"))
            .map(|metadata| port.with(metadata))
            .collect()
    }

    fn follow(&mut self, from: Spot, attribute: &str, kind: &'a str) -> Option<Spot> {
        let element = self.files.element(from);
        let found = element.reference(attribute).and_then(|name| self.find(from, kind, name));
        let written = element.get(attribute);
        let code = match kind {
            "binding" => DiagnosticCode::MissingBinding,
            "portType" if written.is_some() => DiagnosticCode::MissingPortType,
            _ => return found,
        };
        if found.is_none() && self.reported.insert((kind, written.clone())) {
            let (name, written) = (self.name(from), written.unwrap_or_default());
            let message = match code {
                DiagnosticCode::MissingBinding => format!(
                    "the binding `{written}` of port `{name}` is missing, so its requirements are unknown"
                ),
                _ => format!(
                    "the port type `{written}` is missing; a policy attached to it would not be seen"
                ),
            };
            let hint = "Save the WSDL that defines it beside this one, and add the contract again.";
            self.diagnostics.push(Diagnostic::new(code, message, hint).at(self.files.place(from)));
        }
        found
    }

    fn find(&self, from: Spot, kind: &'a str, name: (String, String)) -> Option<Spot> {
        self.by_name.get(&(kind, name))?.iter().copied().min_by_key(|found| found.file != from.file)
    }

    fn all(&self, wanted: &str) -> Vec<Spot> {
        self.components.iter().filter(|(kind, _)| *kind == wanted).map(|&(_, at)| at).collect()
    }

    fn parts(&self, parent: Spot, name: &'a str) -> Vec<Spot> {
        self.files.element(parent).parts(name).map(|part| parent.with(part)).collect()
    }

    fn name(&self, at: Spot) -> String {
        component_name(self.files.element(at))
    }
}

/// Its `name`; for a WSDL 2.0 binding operation, the name that it refers to.
pub(super) fn component_name(element: crate::xml::Element) -> String {
    element
        .get("name")
        .or_else(|| element.reference("ref").map(|(_, name)| name))
        .unwrap_or_default()
}
