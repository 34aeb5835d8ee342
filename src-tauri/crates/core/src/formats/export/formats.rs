//! The table of export formats. A new one is a file with an [`Exporter`], and a line here.

use serde::{Deserialize, Serialize};

use super::exporter::{ExportFormatInfo, Exporter};
use super::{datalog, report, tables, xacml};
use crate::base::Keyword;

macro_rules! formats {
    ($($format:ident = $number:literal, $word:literal, $exporter:path;)+) => {
        /// The language of another engine, or the report.
        #[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
        #[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
        #[non_exhaustive]
        #[serde(rename_all = "lowercase")]
        pub enum ExportFormat {
            $(#[doc = concat!("`--format ", $word, "`.")] $format = $number),+
        }

        impl Keyword for ExportFormat {
            const WORDS: &'static [(Self, &'static str)] = &[$((Self::$format, $word)),+];
        }

        impl ExportFormat {
            pub(super) fn exporter(self) -> &'static Exporter {
                match self {
                    $(Self::$format => &$exporter),+
                }
            }
        }
    };
}

// In the order of the help. The numbers were released, and stay.
formats! {
    Report = 6, "report", report::REPORT;
    Xacml = 0, "xacml", xacml::XACML;
    Datalog = 2, "datalog", datalog::DATALOG;
    Xslt = 1, "xslt", xacml::XSLT;
    Cxf = 3, "cxf", tables::CXF;
    Adfs = 4, "adfs", tables::ADFS;
    Keycloak = 5, "keycloak", tables::KEYCLOAK;
}

impl ExportFormat {
    /// Its name, purpose and use.
    pub fn info(self) -> &'static ExportFormatInfo {
        &self.exporter().info
    }

    /// Whether a file of this name is written only while some agreement lasts.
    pub(crate) fn may_leave(self, name: &str) -> bool {
        let ends = self.exporter().of_agreements;
        ends.is_some_and(|(start, end)| name.starts_with(start) && name.ends_with(end))
    }
}
