//! What a contract offers, as registries list it and as messages tell it.

/// A namespace and a local name.
pub(crate) type QName = (String, String);

#[derive(Default)]
pub(crate) struct Components<'a> {
    /// Each with the path of its file. WSDL 2.0's interfaces are among them.
    pub port_types: Vec<(QName, &'a str)>,
    pub bindings: Vec<Binding<'a>>,
    pub services: Vec<(QName, Vec<Port>)>,
}

pub(crate) struct Binding<'a> {
    pub name: QName,
    pub file: &'a str,
    pub port_type: Option<QName>,
    /// The namespace of its extension, such as SOAP's.
    pub protocol: Option<String>,
    pub transport: Option<String>,
}

pub(crate) struct Port {
    pub name: String,
    pub binding: Option<QName>,
    pub address: Option<String>,
}

/// One operation on one port.
#[derive(Debug)]
pub(crate) struct Dispatch {
    pub port: String,
    /// Its name as an action.
    pub operation: String,
    /// The element in the body; `None` for an empty body.
    pub element: Option<QName>,
    /// What `SOAPAction` or WS-Addressing's `Action` may be, if given.
    pub actions: Vec<String>,
}
