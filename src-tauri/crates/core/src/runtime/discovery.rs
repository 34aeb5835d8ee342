//! What anyone may read: the published contracts, the federation's metadata, and the WSDLs.

use super::directory::{Directory, Published};
use super::message::{Discovered, DiscoveryQuery, Endpoint};
use super::session::Runtime;
use crate::analysis::registry::{self, Registry, SearchQuery};
use crate::base::xml::escape;
use crate::base::{Error, Result};
use crate::model::{Domain, Id};

impl Runtime {
    pub(super) fn published<'a>(&self, directory: &'a Directory) -> Result<&'a [Published]> {
        let published = |current: registry::OfferedVersion| {
            let service = current.publication.qualified_name();
            let files = current.contract.files().map(|(path, _)| {
                crate::formats::bundle::link(&format!("/registry/{service}/{path}"))
            });
            let (version, files) = (current.publication.version, files.collect());
            Published {
                listing: Discovered {
                    service,
                    version,
                    files,
                    operations: Vec::new(),
                    attributes: Vec::new(),
                    credentials: Vec::new(),
                },
                contract: current.contract.clone(),
                is_withheld: registry::check_leaks(&[current], &self.options.accepted_leaks)
                    .is_err(),
            }
        };
        let fed = directory.access.federation();
        let read = || Ok(registry::offered(fed)?.into_iter().map(published).collect());
        directory.published.get_or_init(read).as_deref().map_err(Error::clone)
    }

    /// Searches only what is published, so that the answer tells nothing of a domain's rules.
    pub fn discover(&self, asked: DiscoveryQuery) -> Result<Vec<Discovered>> {
        let directory = self.directory()?;
        let domain = asked.domain.map(|name| directory.names.known::<Domain>(None, &name));
        if domain == Some(None) {
            return Ok(Vec::new());
        }
        let DiscoveryQuery { q: text, name, operation, attribute, .. } = asked;
        let (domain, registry) = (domain.flatten(), Some(Registry::Federation));
        let query = SearchQuery {
            text,
            name,
            operation,
            attribute,
            domain,
            registry,
            ..SearchQuery::default()
        };
        let served = self.published(&directory)?.iter().filter(|it| !it.is_withheld);
        let served: rustc_hash::FxHashMap<&str, &Discovered> =
            served.map(|it| (&*it.listing.service, &it.listing)).collect();
        let found = |hit: registry::SearchHit| {
            let listing = Discovered::clone(served.get(&*hit.service)?);
            let registry::SearchHit { operations, attributes, credentials, .. } = hit;
            Some(Discovered { operations, attributes, credentials, ..listing })
        };
        Ok(registry::search(&directory.access, &query)?.into_iter().filter_map(found).collect())
    }

    /// The bytes of one file of a published contract.
    pub fn published_file(&self, service: &str, path: &str) -> Result<Option<Vec<u8>>> {
        let directory = self.directory()?;
        let mut served = self.published(&directory)?.iter().filter(|it| !it.is_withheld);
        let published = served.find(|it| it.listing.service == service);
        let mut files = published.into_iter().flat_map(|it| it.contract.files());
        Ok(files.find(|(own, _)| *own == path).map(|(_, bytes)| bytes.to_vec()))
    }

    /// WS-Federation metadata, signed with the key that signs the federation's tokens.
    pub fn metadata(&self) -> Result<String> {
        let directory = self.directory()?;
        let signer =
            directory.signer(Id::SETTINGS).map_err(|refusal| Error::invalid(refusal.why))?;
        let certificates = std::slice::from_ref(&signer.certificate);
        let text = crate::formats::bundle::metadata(directory.access.federation(), certificates);
        // The signature is the root's first child.
        let role = text.find("<RoleDescriptor").unwrap_or_default();
        signer.sign(crate::formats::bundle::METADATA_ID, &text[..role], &text[role..])
    }

    /// The WSDL of an endpoint that is reached at `address`. `None` if there is no such endpoint.
    pub fn wsdl(&self, endpoint: &Endpoint, address: &str) -> Result<Option<String>> {
        let template = match endpoint {
            Endpoint::Tokens { .. } => include_str!("tokens.wsdl"),
            Endpoint::Authorization { .. } => include_str!("authorization.wsdl"),
            Endpoint::Service { .. } => return Ok(None),
        };
        let exists = self.directory()?.party_at(endpoint).is_ok();
        Ok(exists.then(|| template.replace("{address}", &escape(address))))
    }
}
