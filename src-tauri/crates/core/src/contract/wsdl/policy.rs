//! WS-Policy's normal form, kept to the credentials that each alternative needs.

use std::rc::Rc;

use percent_encoding::percent_decode_str;
use rustc_hash::{FxHashMap, FxHashSet};

use super::credentials::demanded_by;
use super::document::{Section, SectionKind};
use super::elements::{ElementRef, Files};
use super::import::policy_uris;
use crate::base::limits::{POLICY_ALTERNATIVES, POLICY_DEPTH};
use crate::base::text::dedupe;
use crate::base::xml::namespaces::is_policy;
use crate::base::xml::{Attribute, Element};
use crate::contract::credential::{Credential, CredentialKind};
use crate::contract::diagnostic::{Diagnostic, DiagnosticCode};
use crate::contract::requirements::{Alternative, Policy};
use crate::contract::token::TokenRequirement;

/// Numbers count the contract's tokens, and then its other credentials.
type Alternatives = Vec<Vec<usize>>;

/// Where a policy cannot be known it has no alternative, so that nobody passes it.
pub(super) struct Policies<'a> {
    files: &'a Files<'a>,
    tokens: FxHashMap<ElementRef, usize>,
    credentials: Vec<Credential>,
    credential_numbers: FxHashMap<(CredentialKind, &'a str), usize>,
    by_id: FxHashMap<String, Vec<ElementRef>>,
    by_name: FxHashMap<String, Vec<ElementRef>>,
    /// What each referring element refers to; `None` if some of it is missing.
    references: FxHashMap<ElementRef, Option<Vec<ElementRef>>>,
    /// `None` while it is being worked out.
    forms: FxHashMap<ElementRef, Option<Rc<Alternatives>>>,
    /// The policies that stand directly in each element.
    inline: FxHashMap<ElementRef, Vec<ElementRef>>,
    /// By the subjects that have policies, which most operations have in common.
    effective: FxHashMap<Vec<ElementRef>, Policy>,
    diagnostics: Vec<Diagnostic>,
    is_too_complex: bool,
}

fn no_demand() -> Alternatives {
    vec![Vec::new()]
}

fn is_optional(assertion: Element) -> bool {
    let lifts = |found: Attribute| match found.name() {
        "Optional" => matches!(found.value().trim(), "true" | "1"),
        // The draft of 2002 says it so.
        "Usage" => ["Optional", "Rejected", "Ignored"].iter().any(|it| found.value().ends_with(it)),
        _ => false,
    };
    !is_policy(assertion.namespace())
        && assertion.attributes().any(|found| is_policy(found.namespace()) && lifts(found))
}

impl<'a> Policies<'a> {
    pub fn index(files: &'a Files<'a>, tokens: &[TokenRequirement]) -> Self {
        let place = |token: &TokenRequirement| ElementRef { file: token.file, node: token.part };
        let mut policies = Self {
            files,
            tokens: tokens.iter().map(place).zip(0..).collect(),
            credentials: Vec::new(),
            credential_numbers: FxHashMap::default(),
            by_id: FxHashMap::default(),
            by_name: FxHashMap::default(),
            references: FxHashMap::default(),
            forms: FxHashMap::default(),
            inline: FxHashMap::default(),
            effective: FxHashMap::default(),
            diagnostics: Vec::new(),
            is_too_complex: false,
        };
        let mut referring = Vec::new();
        for (at, element) in files.landmarks() {
            if let Some(parent) = element.parent().filter(|_| element.is_policy_expression()) {
                policies.inline.entry(at.with(parent)).or_default().push(at);
            }
            if element.is(is_policy, "Policy") {
                policies.name(at, element);
            }
            let uris = policy_uris(element);
            if !uris.is_empty() {
                referring.push((at, uris));
            }
        }
        for (at, uris) in &referring {
            let found: Vec<Vec<ElementRef>> =
                uris.iter().map(|uri| policies.resolve(*at, uri)).collect();
            let is_whole = found.iter().all(|some| !some.is_empty());
            policies.references.insert(*at, is_whole.then(|| found.concat()));
        }
        // A cycle blocks even where nothing attaches it.
        for (at, _) in referring {
            policies.referred(at, 0);
        }
        policies
    }

    /// The credentials that the policies which were asked for count.
    pub fn finish(self, diagnostics: &mut Vec<Diagnostic>) -> Vec<Credential> {
        diagnostics.extend(self.diagnostics);
        self.credentials
    }

    /// The policies that something refers to.
    pub fn referred_to(&self) -> FxHashSet<ElementRef> {
        self.references.values().flatten().flatten().copied().collect()
    }

    /// The merge of all that is attached to the subjects, inline or by reference.
    pub fn attached(&mut self, mut subjects: Vec<ElementRef>) -> Policy {
        subjects.retain(|it| self.inline.contains_key(it) || self.references.contains_key(it));
        if let Some(known) = self.effective.get(&subjects) {
            return known.clone();
        }
        let mut merged = no_demand();
        for &subject in &subjects {
            let inline = self.inline.get(&subject).cloned().unwrap_or_default();
            for own in [self.referred(subject, 0), self.merged(&inline, 0)] {
                merged = self.product(merged, &own, subject);
            }
        }
        let policy = self.sorted_out(merged);
        self.effective.insert(subjects, policy.clone());
        policy
    }

    /// The merge of these policies themselves.
    pub fn all_of(&mut self, policies: &[ElementRef]) -> Policy {
        let merged = self.merged(policies, 0);
        self.sorted_out(merged)
    }

    fn sorted_out(&self, form: Alternatives) -> Policy {
        let count = self.tokens.len();
        let alternative = |mut tokens: Vec<usize>| {
            let others = tokens.split_off(tokens.partition_point(|&number| number < count));
            Alternative { tokens, credentials: others.iter().map(|it| it - count).collect() }
        };
        form.into_iter().map(alternative).collect()
    }

    fn merged(&mut self, policies: &[ElementRef], depth: usize) -> Alternatives {
        policies.iter().fold(no_demand(), |merged, &policy| {
            let form = self.remembered(policy, depth);
            self.product(merged, &form, policy)
        })
    }

    fn name(&mut self, at: ElementRef, policy: Element) {
        for attribute in policy.attributes() {
            let index = match attribute.name() {
                "Id" | "id" => &mut self.by_id,
                "Name" => &mut self.by_name,
                _ => continue,
            };
            let known = index.entry(attribute.value().trim().to_owned()).or_default();
            if known.last() != Some(&at) {
                known.push(at);
            }
        }
    }

    fn resolve(&mut self, at: ElementRef, uri: &str) -> Vec<ElementRef> {
        let found = self.look_up(at.file, uri);
        let (code, message, hint) = match found.len() {
            1 => return found,
            0 => (
                DiagnosticCode::MissingPolicy,
                format!("the policy `{uri}` is missing, so the requirements are unknown"),
                "Add the file that defines it to the same domain. It joins this service if it is imported, or named in the reference.",
            ),
            several => (
                DiagnosticCode::DuplicatePolicy,
                format!("{several} policies answer to `{uri}`; all of them are taken to apply"),
                "Give each policy its own Id.",
            ),
        };
        self.report(at, code, &message, hint);
        found
    }

    fn report(&mut self, at: ElementRef, code: DiagnosticCode, message: &str, hint: &str) {
        self.diagnostics.push(Diagnostic::new(code, message, hint).at(self.files.place(at)));
    }

    fn look_up(&self, file: usize, uri: &str) -> Vec<ElementRef> {
        let all = |index: &FxHashMap<String, Vec<ElementRef>>, key: &str| {
            index.get(key).cloned().unwrap_or_default()
        };
        let within = |policies: &[ElementRef], file| {
            policies.iter().copied().filter(|policy| policy.file == file).collect::<Vec<_>>()
        };
        let nearest = |policies: Vec<ElementRef>| {
            Some(within(&policies, file)).filter(|own| !own.is_empty()).unwrap_or(policies)
        };
        if self.by_name.contains_key(uri) {
            return nearest(all(&self.by_name, uri));
        }
        let (location, fragment) = uri.split_once('#').unwrap_or((uri, ""));
        let with_id = all(&self.by_id, &percent_decode_str(fragment).decode_utf8_lossy());
        if location.is_empty() {
            return nearest(if with_id.is_empty() {
                all(&self.by_name, fragment)
            } else {
                with_id
            });
        }
        match (self.file_at(file, location), fragment) {
            (Some(file), "") => {
                let policies = self.files.parsed[file].sections_of(SectionKind::Policy);
                policies
                    .filter(|root| root.name() == "Policy")
                    .map(|root| ElementRef { file, node: root.id })
                    .collect()
            }
            (Some(file), _) => within(&with_id, file),
            // Axis2 writes an Id with no `#`.
            (None, "") => nearest(all(&self.by_id, uri)),
            (None, _) => Vec::new(),
        }
    }

    /// The file that a location means: one that it was followed to, or that has it as namespace.
    fn file_at(&self, from: usize, location: &str) -> Option<usize> {
        let followed = self.files.reached.links.iter().filter(|link| link.location == location);
        let link = followed
            .filter(|link| link.from == from || crate::contract::paths::is_absolute(location))
            .min_by_key(|link| link.from != from);
        let has_it = |it: &Section| it.kind == SectionKind::Wsdl && it.namespace == location;
        let by_namespace =
            || self.files.parsed.iter().position(|it| it.sections.iter().any(has_it));
        link.map(|link| link.to).or_else(by_namespace)
    }

    fn referred(&mut self, at: ElementRef, depth: usize) -> Alternatives {
        match self.references.get(&at).cloned() {
            None => no_demand(),
            Some(None) => Vec::new(),
            Some(Some(policies)) => self.merged(&policies, depth + 1),
        }
    }

    fn remembered(&mut self, at: ElementRef, depth: usize) -> Rc<Alternatives> {
        match self.forms.get(&at) {
            Some(Some(form)) => return form.clone(),
            Some(None) => {
                let hint = "Remove the reference that closes the loop.";
                self.report(at, DiagnosticCode::PolicyCycle, "this policy refers to itself", hint);
                self.forms.insert(at, Some(Rc::default()));
                return Rc::default();
            }
            None => self.forms.insert(at, None),
        };
        let form = Rc::new(self.normal_form(at, depth));
        self.forms.insert(at, Some(form.clone()));
        form
    }

    fn normal_form(&mut self, at: ElementRef, depth: usize) -> Alternatives {
        let element = self.files.element(at);
        if depth > POLICY_DEPTH {
            return self.too_complex(at);
        }
        if element.is(is_policy, "PolicyReference") {
            return self.referred(at, depth);
        }
        let is_choice = element.is_choice();
        let mut form = if is_choice { Vec::new() } else { vec![self.own_demand(at, element)] };
        for child in element.children().filter(|child| !child.is_aside()) {
            // Most of a policy is leaves that ask for nothing, such as algorithms.
            if !is_choice && self.is_idle(at.with(child), child) {
                continue;
            }
            let inner = self.normal_form(at.with(child), depth + 1);
            if is_choice {
                form.extend(inner);
                if form.len() > 2 * POLICY_ALTERNATIVES {
                    form = self.bounded(form, at);
                }
            } else {
                form = self.product(form, &inner, at);
            }
        }
        if is_optional(element) {
            form.push(Vec::new());
        }
        self.bounded(form, at)
    }

    fn is_idle(&self, at: ElementRef, element: Element) -> bool {
        element.children().next().is_none()
            && !is_policy(element.namespace())
            && !self.tokens.contains_key(&at)
            && demanded_by(element).is_none()
    }

    fn own_demand(&mut self, at: ElementRef, element: Element<'a>) -> Vec<usize> {
        if let Some(&token) = self.tokens.get(&at) {
            return vec![token];
        }
        // A template is for the token service, and settings are for the service itself.
        let is_for_others = |above: Element| {
            above.configures().is_some() || above.is_named("RequestSecurityTokenTemplate")
        };
        let kind = demanded_by(element).filter(|_| !element.lineage().any(is_for_others));
        let Some(kind) = kind else { return Vec::new() };
        let number = self.credential_numbers.entry((kind, element.name())).or_insert_with(|| {
            let (assertion, place) = (element.name().to_owned(), self.files.place(at));
            self.credentials.push(Credential { kind, assertion, place });
            self.credentials.len() - 1
        });
        vec![self.tokens.len() + *number]
    }

    fn product(
        &mut self,
        left: Alternatives,
        right: &Alternatives,
        at: ElementRef,
    ) -> Alternatives {
        if matches!(right.as_slice(), [only] if only.is_empty()) {
            return left;
        }
        if self.is_too_complex || left.len() * right.len() > 16 * POLICY_ALTERNATIVES {
            return self.too_complex(at);
        }
        let both = |a: &Vec<usize>, b: &Vec<usize>| {
            let mut tokens = [a.as_slice(), b].concat();
            tokens.sort_unstable();
            tokens.dedup();
            tokens
        };
        let product = left.iter().flat_map(|a| right.iter().map(move |b| both(a, b))).collect();
        self.bounded(product, at)
    }

    fn bounded(&mut self, mut form: Alternatives, at: ElementRef) -> Alternatives {
        dedupe(&mut form);
        if form.len() > POLICY_ALTERNATIVES { self.too_complex(at) } else { form }
    }

    fn too_complex(&mut self, at: ElementRef) -> Alternatives {
        if !std::mem::replace(&mut self.is_too_complex, true) {
            let message = format!(
                "this policy has more than {POLICY_ALTERNATIVES} alternatives of credentials, or more than {POLICY_DEPTH} levels"
            );
            let hint = "Use fewer optional tokens, choices and references.";
            self.report(at, DiagnosticCode::TooComplex, &message, hint);
        }
        Vec::new()
    }
}
