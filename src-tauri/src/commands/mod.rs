//! Everything that the page may ask. A command is a function of a job and a request, listed
//! below; `make bindings` derives its TypeScript from that signature.

mod access;
mod analysis;
mod applying;
mod bundles;
mod certificates;
mod contracts;
mod editing;
mod exports;
mod findings;
mod gateway;
mod history;
mod importing;
mod keys;
mod logging;
mod members;
mod migration;
mod negotiating;
mod opening;
mod receiving;
mod registry;
mod replacing;
mod saving;
mod suggesting;
mod views;

use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::Value;
use tauri::ipc::Response;
use tauri::{AppHandle, Manager};

pub use self::analysis::Analysis;
pub use self::findings::LastCheck;
use crate::failure::{Failure, Outcome};
use crate::job::{self, Job, Jobs};

macro_rules! commands {
    ($($module:ident::$name:ident,)+) => {
        #[tracing::instrument(name = "command", level = "debug", skip_all, fields(name = name))]
        fn dispatch(job: &Job, name: &str, request: Value) -> Outcome<String> {
            match name {
                $(stringify!($name) => answer($module::$name, job, request),)+
                _ => Err(Failure::internal(format!("there is no command {name}"))),
            }
        }

        #[test]
        fn the_generated_bindings_are_current() {
            crate::bindings::assert_current(|all| {
                $(all.command(stringify!($name), $module::$name);)+
            });
        }
    };
}

commands! {
    access::accept_findings,
    access::acceptances,
    access::audience,
    access::decide,
    access::edges,
    access::effect,
    access::escalations,
    access::grid,
    access::reach,
    access::restated_rules,
    access::services_known_by_summary,
    access::save_test,
    access::targets,
    access::test_effect,
    applying::apply_description,
    applying::choose_description,
    applying::description_effect,
    applying::description_plan,
    certificates::choose_certificate,
    migration::migrate,
    migration::migration_effect,
    migration::migration_plan,
    bundles::announce_bundle_signer,
    bundles::bundle_arrival,
    bundles::bundle_effect,
    bundles::bundle_plan,
    bundles::choose_bundle,
    bundles::export_bundle,
    bundles::import_bundle,
    contracts::add_contracts,
    contracts::addition_effect,
    contracts::choose_contracts,
    contracts::choose_missing_files,
    contracts::fetch_contracts,
    contracts::mends,
    contracts::plan_contracts,
    contracts::undeclared,
    editing::apply,
    editing::apply_as_seen,
    editing::copied_value,
    editing::redo,
    editing::try_edit,
    editing::undo,
    editing::undo_entry,
    exports::preview_export,
    exports::save_export,
    findings::causes,
    findings::check,
    findings::findings,
    findings::try_cause,
    gateway::audit,
    gateway::gateway_status,
    gateway::home_token,
    gateway::run_for_real,
    gateway::start_gateway,
    gateway::stop_gateway,
    history::as_of,
    history::give_reason,
    history::log,
    history::return_to,
    history::save_past_report,
    history::stretch_effect,
    history::stretch_records,
    importing::export_tables,
    importing::import,
    importing::import_effect,
    importing::plan_import,
    importing::read_foreign,
    importing::vocabularies,
    keys::choose_key,
    keys::choose_key_certificate,
    keys::create_key,
    keys::create_next_key,
    keys::signing_key,
    logging::log_failure,
    members::border_lines,
    members::join,
    members::notes_not_agreed,
    members::propose_not_agreed,
    negotiating::leaks_to_offer,
    negotiating::outgoing,
    negotiating::proposal_effect,
    negotiating::review,
    negotiating::save_sent,
    negotiating::save_signed,
    negotiating::send,
    negotiating::signed_files,
    opening::close,
    opening::create,
    opening::open,
    opening::open_example,
    opening::open_recent,
    opening::starting_points,
    opening::take_offered,
    receiving::arrival,
    receiving::arrival_effect,
    receiving::choose_proposal,
    receiving::take_in,
    registry::listings,
    registry::preview_publishing,
    registry::publish,
    registry::published_version,
    registry::push_to_apicurio,
    registry::save_version,
    registry::search_registries,
    replacing::replace_with,
    replacing::replacement,
    saving::export_description,
    saving::save_picture,
    saving::save_promotion,
    suggesting::accept_suggestion,
    suggesting::suggestions,
    views::current,
    views::mapping,
    views::parse,
    views::preview,
    views::try_values,
    views::uses,
}

fn answer<Request: DeserializeOwned, Reply: Serialize>(
    command: fn(&Job, Request) -> Outcome<Reply>,
    job: &Job,
    request: Value,
) -> Outcome<String> {
    let reply = command(job, serde_json::from_value(request).map_err(Failure::internal)?)?;
    serde_json::to_string(&reply).map_err(Failure::internal)
}

#[tauri::command]
pub async fn call(app: AppHandle, job: u32, name: String, request: Value) -> Outcome<Response> {
    let run = move |job: &Job| dispatch(job, &name, request).inspect_err(|it| it.log(&name));
    job::run(app, job, run).await.map(Response::new)
}

#[tauri::command]
pub fn cancel(app: AppHandle, job: u32) {
    app.state::<Jobs>().cancel(job);
}
