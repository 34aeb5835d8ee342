//! A contract's port types, bindings and ports, as registries list them.

use super::document::SectionKind;
use crate::base::Result;
use crate::base::xml::Element;
use crate::contract::interface::{Binding, Components, Port, QName};
use crate::contract::reading::ParsedContract;

pub(super) fn read(contract: &ParsedContract) -> Result<Components<'_>> {
    let mut found = Components::default();
    for file in &contract.files {
        for wsdl in file.parsed()?.sections_of(SectionKind::Wsdl) {
            let namespace = wsdl.get("targetNamespace").unwrap_or_default();
            for part in wsdl.children().filter(|part| part.namespace() == wsdl.namespace()) {
                let name = (namespace.clone(), part.get("name").unwrap_or_default());
                match part.name() {
                    "portType" | "interface" => found.port_types.push((name, &file.path)),
                    "binding" => found.bindings.push(binding(part, name, &file.path)),
                    "service" => {
                        let ports = part.parts("port").chain(part.parts("endpoint"));
                        found.services.push((name, ports.map(port).collect()));
                    }
                    _ => {}
                }
            }
        }
    }
    Ok(found)
}

fn binding<'a>(part: Element, name: QName, file: &'a str) -> Binding<'a> {
    let extension = part.children().find(|child| child.name() == "binding");
    Binding {
        name,
        file,
        port_type: part.reference("interface").or_else(|| part.reference("type")),
        protocol: extension.map(|extension| extension.namespace().to_owned()),
        transport: extension.and_then(|extension| extension.get("transport")),
    }
}

fn port(port: Element) -> Port {
    let extension = port.children().find(|child| child.name() == "address");
    Port {
        name: port.get("name").unwrap_or_default(),
        binding: port.reference("binding"),
        address: port.get("address").or_else(|| extension?.get("location")),
    }
}
