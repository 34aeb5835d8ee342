//! Every path of release 0.1.0 whose item has moved or has another name. `make test-released`
//! builds that release's programs against them. New code uses the layers.

#![allow(missing_docs, reason = "it is hidden, and each item is documented where it is now")]

pub use crate::contract::{Diagnostic, DiagnosticCode, Remedy, Severity};

pub mod access {
    pub use crate::analysis::access::{
        Access, AccessChange, Attempt, Audience, CappedReport as Shortlist, ClosedRoute,
        Comparison, Crossing, Decision, DecisionRequest as Question, Denial, DomainAudience,
        Finding, Fix as Mend, GridCell, GridRow, Hop, Matching, Matrix, Needs, OtherChange,
        OtherKind, Reach, Report, RestatedRule, Route, RowRef, Target, TestResult, Unlisted,
        UserChange, Verdict, Witness, compare,
    };
}

pub mod audit {
    pub use crate::io::audit::{AuditLog, AuditQuery};
    pub use crate::runtime::{AuditEntry, AuditEvent};
}

pub mod bundle {
    pub use crate::changes::bundle::{BundleChange, BundleEffect, BundleImport, preview};
    pub use crate::formats::bundle::{
        Bundle, BundlePlan, BundleSummary, PlannedService, SignedBundle, export, plan,
    };
}

pub mod description {
    pub use crate::formats::description::{ContractLoader, read, write};
}

pub mod edit {
    pub use crate::base::Dependent as Use;
    pub use crate::changes::Edit;
    pub use crate::model::{Applied, Declarations, Direction, MapTarget};
}

pub mod examples {
    pub use crate::formats::examples::{EXAMPLES, Example, open};
}

pub mod export {
    pub use crate::formats::export::{
        Baseline, Export, ExportFile, ExportFormat, ExportRequest as Request, export,
    };
}

pub mod files {
    pub use crate::base::cancel::Progress;
    pub use crate::contract::{FoundContract, FoundContracts as Found};
    pub use crate::formats::Layout;
    pub use crate::io::files::{
        SavedExport, check_may_hold_proposal, create_key, export_description, export_tables,
        find_contracts, is_bundle, is_proposal, is_workspace, may_hold_contracts, read_bundle,
        read_certificate, read_contract, read_federation, read_proposal, read_signer, save_bundle,
        save_export, save_promotion, save_proposal, save_publication, write_file,
    };
}

pub mod graph {
    pub use crate::analysis::graph::{CallEdge, DelegationEdge, call_edges, delegation_edges};
    pub use crate::formats::drawing::{GraphKind, dot, svg};
}

pub mod import {
    pub use crate::changes::import::{
        Destination, ImportPlan as Plan, ImportRequest, PlanEffect as Effect, PlanItem,
        with_vocabulary,
    };
    pub use crate::formats::import::{
        DeclaredAttribute as Declared, ImportAs, ImportFile as Foreign, ImportFormat as Format,
        ImportPart as Part, TableFormat, VOCABULARIES, Vocabulary, table_files,
    };
}

pub mod insight {
    pub use crate::analysis::views::{
        CertificateView, ContractView, Entry, Line, MappingView, Need, OperationPreview, Position,
        Preview, PreviewChange, PreviewFile, Problem, ServiceView, Snapshot, Span, TokenPreview,
        mapping_view, preview, snapshot, snapshot_since, undeclared,
    };
}

pub mod negotiation {
    pub use crate::analysis::views::{ProposalSummary, proposals};
    pub use crate::base::signing::SignerTrust as Trust;
    pub use crate::changes::draft_proposal as draft;
    pub use crate::changes::negotiation::{
        ChangeDraft as Draft, ItemReview, ItemStatus, NegotiationStep as Step,
        NewProposal as Drafted, OutgoingProposal as Outgoing, ProposalEffect as Effect,
        ProposalReview as Review, Receipt, RowDraft, SignedProposal as Sending, differences,
        effect, has_same_effect, outgoing, review,
    };
    pub use crate::formats::proposal::IncomingProposal as Incoming;
}

pub mod promotion {
    pub use crate::analysis::promotion::{Promoted, Promoter, Promotion};
    pub use crate::contract::{
        Change, ChangeKind, FederatedClaim, PromotedFile, RestatedToken as Restated,
    };
}

pub mod registry {
    pub use crate::analysis::registry::{
        AskedAttribute, Listing, ListingStatus, OfferedVersion as Current, PublishOutcome,
        PublishReview, Registry, SearchHit, SearchQuery, StaleKind, StaleReason, VersionSummary,
        check_leaks, leaks_of, listings, marked_for_publishing, offered as current, review, search,
    };
    pub use crate::contract::{ContractDifference, differences};
}

pub mod remote {
    pub use crate::io::network::{
        FetchLimits, fetch_contract, fetch_foreign, fetch_registry, is_address,
    };

    pub mod apicurio {
        pub use crate::io::network::apicurio::{
            Credentials, PushRequest, PushStatus, Pushed, push,
        };
    }
}

pub mod signing {
    pub use crate::base::signing::{KeyFiles, Signer, generate_key};
}

pub mod store {
    pub use crate::analysis::views::{FieldChange, RecordChange, RecordChangeKind, record_changes};
    pub use crate::io::workspace::Workspace;
    pub use crate::model::{HistoryAction as Action, HistoryEntry as LogEntry, UndoRedo as Steps};
}

pub mod suggest {
    pub use crate::analysis::suggest::{SuggestedLine, Suggestion, suggest};
    pub use crate::changes::accept_suggestion as accept;
}

pub mod work {
    pub use crate::base::cancel::Task as Work;
}

// These modules still exist, and take in their own former names.
pub(crate) mod in_contract {
    pub use crate::contract::{ClaimRequirement as Demand, TokenRequirement as Token};
}

pub(crate) mod in_model {
    pub use crate::base::Keyword;
    pub use crate::base::signing::CertificateFacts;
    pub use crate::model::{
        AttributeDefinition as Definition, PortableTerm as Mention, ProposalComment as Remark,
        ProposalItem as Item, RecordKind as Kind,
    };
}

pub(crate) mod in_runtime {
    pub use crate::runtime::{
        Endpoint as Door, HomeTokenRequest as FirstToken, RuntimeOptions as Options,
        SoapRequest as Post, TokenSubject as Holder, TrialCall as Rehearsal,
        TrialMessage as Exchange,
    };
}
