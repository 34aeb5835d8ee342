//! How a SOAP message tells which operation it is for.

use super::naming::{PortTypeName, bound_as, component_name};
use crate::base::Result;
use crate::base::xml::Element;
use crate::base::xml::namespaces::WSDL_1;
use crate::contract::interface::{Dispatch, QName};
use crate::contract::reading::ParsedContract;
use crate::contract::requirements::{Operation, OperationId};

/// The top-level components of all files.
struct Wsdl<'a>(Vec<(QName, Element<'a>)>);

pub(super) fn read(contract: &ParsedContract) -> Result<Vec<Dispatch>> {
    let mut wsdl = Wsdl(Vec::new());
    for file in &contract.files {
        wsdl.0.extend(file.parsed()?.components());
    }
    let ports = wsdl.all("service").flat_map(|it| it.parts("port").chain(it.parts("endpoint")));
    let mut ports: Vec<(Element, Element)> =
        ports.filter_map(|port| Some((port, wsdl.follow(port, "binding", "binding")?.1))).collect();
    if ports.is_empty() {
        ports.extend(wsdl.all("binding").map(|binding| (binding, binding)));
    }
    let actions = &contract.requirements.operations;
    let of_port = |(port, binding): (Element, Element)| {
        wsdl.operations(&port.get("name").unwrap_or_default(), binding, actions)
    };
    Ok(ports.into_iter().flat_map(of_port).collect())
}

impl<'a> Wsdl<'a> {
    fn all(&self, kind: &str) -> impl Iterator<Item = Element<'a>> {
        self.0.iter().map(|&(_, part)| part).filter(move |part| part.name() == kind)
    }

    fn follow(&self, from: Element, key: &str, kind: &str) -> Option<&(QName, Element<'a>)> {
        let name = from.reference(key)?;
        self.0.iter().find(|(own, part)| *own == name && part.name() == kind)
    }

    fn operations(&self, port: &str, binding: Element<'a>, known: &[Operation]) -> Vec<Dispatch> {
        let is_first_version = binding.namespace() == WSDL_1;
        let interface = match is_first_version {
            true => self.follow(binding, "type", "portType"),
            false => self.follow(binding, "interface", "interface"),
        };
        let Some(((namespace, interface_name), interface)) = interface else { return Vec::new() };
        let dispatch = |declared: Element<'a>| {
            let (operation, input) = (declared.get("name")?, declared.parts("input").next()?);
            let is_namesake = |other: &Element| component_name(*other) == operation;
            let overloads = Vec::from_iter(interface.parts("operation").filter(is_namesake));
            let port_type = PortTypeName::default().of(declared);
            let identity = OperationId::of(port_type, &operation, declared, &overloads);
            let action = known.iter().find(|it| it.identity == identity)?;
            let mut bound = binding.parts("operation").filter(is_namesake);
            let bound = bound.find(|&it| bound_as(it, declared, &overloads));
            let element = match is_first_version {
                true => self.body(binding, bound?, input, namespace)?,
                false => Some(input.reference("element")?),
            };
            let soap = bound.and_then(|it| extension(it, "operation")?.get("soapAction"));
            let step = if namespace.starts_with("urn:") { ':' } else { '/' };
            let message = input.get("name").unwrap_or_else(|| {
                operation.clone()
                    + if declared.parts("output").next().is_some() { "Request" } else { "" }
            });
            let by_default =
                format!("{}{step}{interface_name}{step}{message}", namespace.trim_end_matches('/'));
            let soap = soap.or_else(|| named(bound?, "action"));
            let actions = [soap, named(input, "Action"), Some(by_default)];
            Some(Dispatch {
                port: port.to_owned(),
                operation: action.name.clone(),
                element,
                actions: actions.into_iter().flatten().collect(),
            })
        };
        interface.parts("operation").filter_map(dispatch).collect()
    }

    /// What a WSDL 1.1 operation puts in the body.
    fn body(
        &self,
        binding: Element,
        bound: Element,
        input: Element,
        namespace: &str,
    ) -> Option<Option<QName>> {
        let body = extension(bound.parts("input").next()?, "body")?;
        let style = |element, name| extension(element, name)?.get("style");
        if style(bound, "operation").or_else(|| style(binding, "binding")).as_deref() == Some("rpc")
        {
            let namespace = body.get("namespace").unwrap_or_else(|| namespace.to_owned());
            return Some(Some((namespace, bound.get("name")?)));
        }
        let listed = body.get("parts");
        let is_in_body = |part: &Element| {
            listed.iter().all(|names| {
                names.split_whitespace().any(|name| part.get("name").as_deref() == Some(name))
            })
        };
        let part = self.follow(input, "message", "message")?.1.parts("part").find(is_in_body);
        part.map_or(Some(None), |part| part.reference("element").map(Some))
    }
}

/// A child of that name in another namespace than WSDL's, such as `soap:body`.
fn extension<'a>(parent: Element<'a>, name: &str) -> Option<Element<'a>> {
    parent.children().find(|child| child.name() == name && child.namespace() != parent.namespace())
}

/// An attribute of that name in any namespace.
fn named(element: Element, name: &str) -> Option<String> {
    let found = element.attributes().find(|it| it.name() == name && it.declares().is_none());
    found.map(|it| it.value().trim().to_owned())
}
