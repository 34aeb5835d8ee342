//! One file of a contract, and what can be asked of it whatever its kind.

use std::any::Any;
use std::borrow::Cow;
use std::ops::Range;
use std::panic::RefUnwindSafe;
use std::string::FromUtf8Error;
use std::sync::{Arc, OnceLock};

use crate::base::encoding::Encoding;
use crate::base::text::Lines;
use crate::base::{Error, Result};

#[derive(Debug, Clone)]
pub(crate) struct File {
    pub path: String,
    pub source: Arc<Source>,
}

#[derive(Debug)]
pub(crate) struct Source {
    /// The bytes; as text if they are UTF-8, so that the document need not copy them.
    content: Result<Arc<String>, Vec<u8>>,
    /// What the reader of its kind has made of it.
    parsed: OnceLock<Result<Box<dyn Any + Send + Sync>>>,
}

// It is set once and whole. `dyn Any` hides that, and contracts were released as unwind-safe.
impl RefUnwindSafe for Source {}

/// Counts the parts of a file in the order in which they stand. Only the file's reader can tell
/// what a number stands for.
pub(crate) type PartNumber = u32;

/// Reads single files of one kind of contract.
pub(crate) trait FileReader: std::fmt::Debug + Sync + RefUnwindSafe {
    /// Whether a file that begins so may be of this kind.
    fn may_be(&self, head: &[u8]) -> bool;

    /// Whether a file of this name is meant as a contract, whatever it holds.
    fn is_named(&self, path: &str) -> bool;

    /// Whether a file that could not be read was meant as a contract.
    fn was_meant(&self, source: &Source, failure: &Error) -> bool;

    /// `name` is what an error calls the file.
    fn open<'a>(&self, source: &'a Source, name: &str) -> Result<OpenFile<'a>>;

    /// Where the file names other files, in order.
    fn references(&self, source: &Source, name: &str) -> Result<Vec<Reference>>;

    /// A text as it must be written in the place of a reference.
    fn escape<'a>(&self, text: &'a str) -> Cow<'a, str>;

    /// Whether the file may add requirements to a contract that does not import it.
    fn may_attach(&self, _source: &Source) -> bool {
        false
    }

    /// Whether it adds some to the contract that these files make up.
    fn attaches_to(&self, _file: &File, _contract: &[File]) -> bool {
        false
    }
}

pub(crate) struct OpenFile<'a> {
    pub text: &'a str,
    pub lines: &'a Lines,
    pub encoding: Encoding,
    pub role: FileRole,
    /// For a copy that has no name yet.
    pub extension: &'static str,
    /// As registries name it, such as `WSDL` or `XSD`.
    pub artifact_type: &'static str,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum FileRole {
    /// It says where a service is.
    Service,
    /// It has operations or requirements, so it is a contract unless another file imports it.
    Part,
    /// It has only types.
    Schema,
}

pub(crate) struct Reference {
    pub span: Range<usize>,
    pub text: String,
    /// Whether it lists names that may or may not be those of files, rather than one location.
    pub is_list_of_names: bool,
}

impl Source {
    pub fn new(bytes: Vec<u8>) -> Self {
        let content = String::from_utf8(bytes).map(Arc::new).map_err(FromUtf8Error::into_bytes);
        Self { content, parsed: OnceLock::new() }
    }

    pub fn of_text(text: String, encoding: Encoding) -> Self {
        match encoding.is_plain_utf8() {
            true => Self { content: Ok(Arc::new(text)), parsed: OnceLock::new() },
            false => Self::new(encoding.encode(&text)),
        }
    }

    pub fn bytes(&self) -> &[u8] {
        self.content.as_ref().map_or_else(Vec::as_slice, |text| text.as_bytes())
    }

    /// In UTF-8 or UTF-16.
    pub(super) fn mentions(&self, text: &str) -> bool {
        let mut wide: Vec<u8> = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
        wide.pop();
        [text.as_bytes(), &wide].iter().any(|it| memchr::memmem::find(self.bytes(), it).is_some())
    }

    /// Parses the file once. `parse` is given its text, if the bytes are that already.
    pub(super) fn parsed_by<T: Any + Send + Sync>(
        &self,
        name: &str,
        parse: impl FnOnce(Option<&Arc<String>>) -> Result<T>,
    ) -> Result<&T> {
        let parsed = self.parsed.get_or_init(|| Ok(Box::new(parse(self.content.as_ref().ok())?)));
        let own = parsed.as_ref().map_err(Error::clone).and_then(|parsed| {
            parsed.downcast_ref().ok_or_else(|| Error::invalid("this is another kind of contract"))
        });
        own.map_err(|error| error.named(name))
    }
}
