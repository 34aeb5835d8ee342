//! A contract's port types, bindings and ports, as registries list them.

use crate::base::Result;
use crate::base::xml::Element;
use crate::contract::interface::{Binding, Components, Port, QName};
use crate::contract::reading::ParsedContract;

pub(super) fn read(contract: &ParsedContract) -> Result<Components<'_>> {
    let mut found = Components::default();
    for file in &contract.files {
        for (name, part) in file.parsed()?.components() {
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
    Ok(found)
}

fn binding<'a>(part: Element, name: QName, file: &'a str) -> Binding<'a> {
    let extension = part.child("binding");
    Binding {
        name,
        file,
        port_type: part.reference("interface").or_else(|| part.reference("type")),
        protocol: extension.map(|extension| extension.namespace().to_owned()),
        transport: extension.and_then(|extension| extension.get("transport")),
    }
}

fn port(port: Element) -> Port {
    let extension = port.child("address");
    Port {
        name: port.get("name").unwrap_or_default(),
        binding: port.reference("binding"),
        address: port.get("address").or_else(|| extension?.get("location")),
    }
}
