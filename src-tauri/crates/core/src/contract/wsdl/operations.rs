//! Follows each port to its operations, and merges the policies attached along the way.

use rustc_hash::{FxHashMap, FxHashSet};

use super::attachments::Attachments;
use super::bound::BoundOperation;
use super::document::SectionKind;
use super::elements::{ElementRef, Files};
use super::naming::{self, PortTypeName, bound_as, component_name};
use super::policy::Policies;
use crate::base::text::{dedupe, namespace_words};
use crate::base::xml::Element;
use crate::base::xml::namespaces::{WSDL_1, is_wsdl};
use crate::contract::diagnostic::{Diagnostic, DiagnosticCode};
use crate::contract::reading::ImportLink;
use crate::contract::requirements::{Operation, OperationId, Policy, PortPolicy};

type Namesakes<T> = smallvec::SmallVec<[T; 1]>;

pub(super) fn read(
    files: &Files,
    policies: &mut Policies,
    diagnostics: &mut Vec<Diagnostic>,
) -> (Vec<Operation>, Policy) {
    let mut wsdl = Wsdl::index(files, diagnostics);
    let mut offered = wsdl.operations_on_ports();
    // Where every port lacks its binding, the operations may be known, but nobody passes them.
    let is_known = !offered.is_empty() || !wsdl.lacks_binding();
    if offered.is_empty() {
        offered = wsdl.operations_without_ports();
    }
    if offered.is_empty() {
        let is_known = is_known && !blocks_on_missing_wsdl(files, diagnostics);
        return (Vec::new(), if is_known { general(files, policies) } else { Policy::default() });
    }
    let attachments = Attachments::read(files, &offered, diagnostics);
    let mut operations: Vec<Operation> = Vec::with_capacity(offered.len());
    let mut positions = FxHashMap::with_capacity_and_hasher(offered.len(), Default::default());
    for BoundOperation { operation: identity, port, mut subjects } in offered {
        attachments.extend(&mut subjects);
        let policy = if is_known { policies.attached(subjects) } else { Policy::default() };
        let position = *positions.entry(identity.clone()).or_insert(operations.len());
        if position == operations.len() {
            operations.push(Operation { name: String::new(), ports: Vec::new(), identity });
        }
        operations[position].ports.push(PortPolicy::new(port, policy));
    }
    naming::name_actions(&mut operations);
    (operations, Policy::default())
}

/// A contract whose operations are all in a missing import must not pass for an open one.
fn blocks_on_missing_wsdl(files: &Files, diagnostics: &mut Vec<Diagnostic>) -> bool {
    let is_missing = |(at, import): &(ElementRef, Element)| {
        let is_its = |link: &ImportLink| (link.from, link.part) == (at.file, at.node);
        (import.is(is_wsdl, "import") || import.is(is_wsdl, "include"))
            && !files.reached.links.iter().any(is_its)
    };
    let Some((at, _)) = files.landmarks().find(is_missing) else { return false };
    let message =
        "the contract has no operation without this import, so its requirements are unknown";
    let block = Diagnostic::new(DiagnosticCode::MissingPortType, message, SUPPLY);
    diagnostics.push(block.at(files.place(at)));
    true
}

const SUPPLY: &str = "Add the WSDL that defines it to the same domain, and it joins this service.";

/// With no operation to attach them to, all outermost policies of the root are taken to apply.
fn general(files: &Files, policies: &mut Policies) -> Policy {
    let mut outermost = Vec::new();
    files.parsed[0].document.root().walk(|element| {
        let is_expression = element.is_policy_expression();
        outermost.extend(is_expression.then_some(ElementRef { file: 0, node: element.id }));
        !is_expression && !element.is_aside() && !super::attachments::is_only_for_replies(element)
    });
    let referred_to = policies.referred_to();
    outermost.retain(|policy| !referred_to.contains(policy));
    policies.all_of(&outermost)
}

struct Wsdl<'a> {
    files: &'a Files<'a>,
    /// Top-level components in document order, with their kind.
    components: Vec<(&'a str, ElementRef)>,
    by_name: FxHashMap<(&'a str, (String, String)), Vec<ElementRef>>,
    /// Whether any message is among them.
    has_messages: bool,
    diagnostics: &'a mut Vec<Diagnostic>,
    reported: FxHashSet<(&'a str, String)>,
}

impl<'a> Wsdl<'a> {
    fn index(files: &'a Files<'a>, diagnostics: &'a mut Vec<Diagnostic>) -> Self {
        let mut wsdl = Self {
            files,
            components: Vec::new(),
            by_name: FxHashMap::default(),
            has_messages: false,
            diagnostics,
            reported: FxHashSet::default(),
        };
        let has_attachments = files.landmarks().any(|(_, it)| it.is_named("PolicyAttachment"));
        for (file, parsed) in files.parsed.iter().enumerate() {
            let around = parsed.landmarks().flat_map(|landmark| landmark.lineage().take(2));
            let guarded =
                FxHashSet::from_iter(around.filter(|it| it.is_named("message")).map(|it| it.id));
            wsdl.has_messages |= has_attachments || !guarded.is_empty();
            for section in parsed.sections_of(SectionKind::Wsdl) {
                let namespace = section.get("targetNamespace").unwrap_or_default();
                for part in
                    section.children().filter(|part| part.namespace() == section.namespace())
                {
                    let kind = if part.name() == "interface" { "portType" } else { part.name() };
                    // A message matters only for the policies in it, unless an attachment names it.
                    if kind == "message" && !has_attachments && !guarded.contains(&part.id) {
                        continue;
                    }
                    let at = ElementRef { file, node: part.id };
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

    fn operations_on_ports(&mut self) -> Vec<BoundOperation> {
        let mut offered = Vec::new();
        for service in self.all("service") {
            for port in [self.parts(service, "port"), self.parts(service, "endpoint")].concat() {
                let Some(binding) = self.follow(port, "binding", "binding") else { continue };
                let subjects = [vec![service, port], self.endpoint_metadata(port)].concat();
                let interface = self.follow(service, "interface", "portType");
                offered.extend(self.through(Some(binding), interface, &self.name(port), &subjects));
            }
        }
        offered
    }

    /// Through bindings; failing those, through port types.
    fn operations_without_ports(&mut self) -> Vec<BoundOperation> {
        let mut offered = Vec::new();
        for binding in self.all("binding") {
            offered.extend(self.through(Some(binding), None, &self.name(binding), &[]));
        }
        if offered.is_empty() {
            for port_type in self.all("portType") {
                offered.extend(self.through(None, Some(port_type), &self.name(port_type), &[]));
            }
        }
        offered
    }

    fn through(
        &mut self,
        binding: Option<ElementRef>,
        interface: Option<ElementRef>,
        port: &str,
        above: &[ElementRef],
    ) -> Vec<BoundOperation> {
        // In WSDL 2.0 a binding's `type` is its protocol, and it covers its whole interface,
        // whatever it lists.
        let is_partial = binding.is_some_and(|b| self.files.element(b).namespace() == WSDL_1);
        let link = if is_partial { "type" } else { "interface" };
        let own = binding.and_then(|binding| self.follow(binding, link, "portType"));
        let port_types = self.with_extended(own.or(interface));
        let declared: Vec<ElementRef> =
            port_types.iter().flat_map(|&port_type| self.parts(port_type, "operation")).collect();
        let bound = binding.map(|binding| self.parts(binding, "operation")).unwrap_or_default();
        let is_all_callable = bound.is_empty() || (!is_partial && !declared.is_empty());
        let names = self.names(if is_all_callable { &declared } else { &bound });
        let (declared, bound) = (self.by_name(&declared), self.by_name(&bound));
        let (files, mut offered, mut port_type) = (self.files, Vec::new(), PortTypeName::default());
        for name in names {
            let [declared, bound] =
                [&declared, &bound].map(|all| all.get(&name).map_or(&[][..], |it| it));
            // With no port type to declare them, the binding's own list tells overloads apart.
            let listed = if declared.is_empty() { bound } else { declared };
            let overloads = Namesakes::from_iter(listed.iter().map(|&it| files.element(it)));
            for (index, &overload) in overloads.iter().enumerate() {
                let its =
                    bound.iter().filter(|&&it| bound_as(files.element(it), overload, &overloads));
                let mut subjects = [above, binding.as_slice(), &port_types].concat();
                let parts = declared.get(index).into_iter().chain(its);
                subjects.extend(parts.clone());
                for &part in parts {
                    for input in files.element(part).parts("input").map(|it| part.with(it)) {
                        subjects.push(input);
                        if self.has_messages {
                            subjects.extend(self.follow(input, "message", "message"));
                        }
                    }
                }
                let operation =
                    OperationId::of(port_type.of(overload), &name, overload, &overloads);
                offered.push(BoundOperation { operation, port: port.to_owned(), subjects });
            }
        }
        offered
    }

    /// Each once, in order.
    fn names(&self, operations: &[ElementRef]) -> Vec<String> {
        let mut names = Vec::from_iter(operations.iter().map(|&operation| self.name(operation)));
        names.retain(|name| !name.is_empty());
        dedupe(&mut names);
        names
    }

    fn by_name(&self, operations: &[ElementRef]) -> FxHashMap<String, Namesakes<ElementRef>> {
        let mut all = FxHashMap::with_capacity_and_hasher(operations.len(), Default::default());
        for &operation in operations {
            all.entry(self.name(operation)).or_insert_with(Namesakes::new).push(operation);
        }
        all
    }

    fn with_extended(&mut self, interface: Option<ElementRef>) -> Vec<ElementRef> {
        let mut all = Vec::from_iter(interface);
        let mut next = 0;
        while let Some(&at) = all.get(next) {
            for name in self.files.element(at).get("extends").unwrap_or_default().split_whitespace()
            {
                let parent = self.require(at, "portType", name);
                all.extend(parent.filter(|parent| !all.contains(parent)));
            }
            next += 1;
        }
        all
    }

    /// WS-Addressing lets a port's endpoint reference carry policies.
    fn endpoint_metadata(&self, port: ElementRef) -> Vec<ElementRef> {
        let references =
            self.files.element(port).children().filter(|child| child.name() == "EndpointReference");
        references
            .flat_map(|reference| reference.parts("Metadata"))
            .map(|metadata| port.with(metadata))
            .collect()
    }

    fn follow(&mut self, from: ElementRef, attribute: &str, kind: &'a str) -> Option<ElementRef> {
        let element = self.files.element(from);
        match (element.get(attribute), kind) {
            (Some(written), "message") => self.find(from, kind, element.resolve(&written)),
            (written, "binding") => self.require(from, kind, &written.unwrap_or_default()),
            (written, _) => self.require(from, kind, &written?),
        }
    }

    /// Finds a binding or a port type. Without it the requirements are unknown.
    fn require(&mut self, from: ElementRef, kind: &'a str, written: &str) -> Option<ElementRef> {
        let name = self.files.element(from).resolve(written);
        let found = self.find(from, kind, name.clone());
        if found.is_some() || !self.reported.insert((kind, written.to_owned())) {
            return found;
        }
        let (code, what) = match kind {
            "binding" => (
                DiagnosticCode::MissingBinding,
                format!("the binding `{written}` of port `{}`", self.name(from)),
            ),
            _ => (DiagnosticCode::MissingPortType, format!("the port type `{written}`")),
        };
        let namesakes =
            self.by_name.iter().filter(|((own, (_, it)), _)| *own == kind && *it == name.1);
        let namesake = namesakes.map(|((_, (namespace, _)), at)| (at[0].file, namespace)).min();
        let (message, hint) = match namesake {
            Some((file, namespace)) => (
                format!(
                    "{what} is looked for in {}, but `{}` defines it in {}, so its requirements are unknown",
                    namespace_words(&name.0),
                    self.files.reached.files[file].path,
                    namespace_words(namespace)
                ),
                "Make the reference's prefix and that file's `targetNamespace` agree.",
            ),
            None => (format!("{what} is missing, so its requirements are unknown"), SUPPLY),
        };
        self.diagnostics.push(Diagnostic::new(code, message, hint).at(self.files.place(from)));
        None
    }

    fn find(&self, from: ElementRef, kind: &'a str, name: (String, String)) -> Option<ElementRef> {
        self.by_name.get(&(kind, name))?.iter().copied().min_by_key(|found| found.file != from.file)
    }

    fn all(&self, wanted: &str) -> Vec<ElementRef> {
        self.components.iter().filter(|(kind, _)| *kind == wanted).map(|&(_, at)| at).collect()
    }

    fn parts(&self, parent: ElementRef, name: &'a str) -> Vec<ElementRef> {
        self.files.element(parent).parts(name).map(|part| parent.with(part)).collect()
    }

    fn name(&self, at: ElementRef) -> String {
        component_name(self.files.element(at))
    }
}
