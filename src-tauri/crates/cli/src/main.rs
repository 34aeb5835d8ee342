//! `entente`: reads arguments, asks the core, and prints the answer.

mod commands;
mod output;
mod page;
mod replacing;
#[cfg(unix)]
mod signals;

use std::path::PathBuf;
use std::process::ExitCode;

use clap::{ArgAction, CommandFactory, Parser, Subcommand};
use entente_core::Error;
use tracing::Level;

use crate::commands::*;
use crate::output::{Answer, Output};

/// Reading and checking make many small values, which the system's allocator is slow to give.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

const AFTER_HELP: &str = "\
FED is a workspace (*.entente) or a description (*.toml); WS is a workspace.
Users and services are written DOMAIN/NAME.

Exit status: 0 yes or done; 1 no (denied, blocked, error findings, differences);
2 the call or the input is unusable.

To start:
  entente init hello.entente --example hello
  entente promote hello.entente IUG/HelloService --diff";

/// Promote service contracts into a federation, and see who will get in.
#[derive(Parser)]
#[command(name = "entente", version, after_help = AFTER_HELP, arg_required_else_help = true)]
struct Arguments {
    #[command(subcommand)]
    command: Command,
    /// Print one JSON document on standard output
    #[arg(long, global = true, display_order = 900)]
    json: bool,
    /// Log each step on standard error; twice for more detail
    #[arg(short, long, global = true, action = ArgAction::Count, display_order = 901)]
    verbose: u8,
}

#[derive(Subcommand)]
enum Command {
    Init(init::Init),
    Apply(apply::Apply),
    Add(add::Add),
    Requirements(requirements::Requirements),
    Promote(promote::Promote),
    Service(service::Service),
    Attributes(attributes::Attributes),
    Import(import::Import),
    Suggest(suggest::Suggest),
    Decide(decide::Decide),
    Matrix(matrix::Matrix),
    Check(check::Check),
    #[command(subcommand)]
    Finding(finding::Finding),
    Diff(diff::Diff),
    Graph(graph::Graph),
    Keygen(keygen::Keygen),
    Propose(Box<negotiation::Propose>),
    Review(negotiation::Review),
    Accept(negotiation::Accept),
    Reject(negotiation::Reject),
    Publish(registry::Publish),
    Withdraw(registry::Withdraw),
    Versions(registry::Versions),
    Search(registry::Search),
    Push(registry::Push),
    #[command(subcommand)]
    Bundle(bundle::Bundle),
    Leave(leave::Leave),
    Deprecate(deprecate::Deprecate),
    Migrate(migrate::Migrate),
    Export(export::Export),
    Serve(gateway::Serve),
    #[command(subcommand)]
    Token(gateway::Token),
    Upstream(gateway::Upstream),
    Audit(gateway::Audit),
    Log(history::Log),
    Undo(history::Undo),
    Redo(history::Redo),
    /// Print a completion script for a shell
    #[command(
        after_help = "Example:\n  entente completions bash > ~/.local/share/bash-completion/completions/entente"
    )]
    Completions {
        shell: clap_complete::Shell,
    },
    /// Write a man page for each command into a folder
    #[command(hide = true)]
    Manpages {
        folder: PathBuf,
    },
}

fn main() -> ExitCode {
    let Arguments { command, json, verbose } = Arguments::parse();
    start_log(verbose, &command);
    // A gateway that was started in the background must go on ignoring Ctrl-C.
    #[cfg(unix)]
    if !matches!(command, Command::Serve(_)) {
        signals::end_between_writes();
    }
    let mut output = Output::new(json);
    let answer = match command {
        Command::Init(command) => command.run(&mut output),
        Command::Apply(command) => command.run(&mut output),
        Command::Add(command) => command.run(&mut output),
        Command::Requirements(command) => command.run(&mut output),
        Command::Promote(command) => command.run(&mut output),
        Command::Service(command) => command.run(&mut output),
        Command::Attributes(command) => command.run(&mut output),
        Command::Import(command) => command.run(&mut output),
        Command::Suggest(command) => command.run(&mut output),
        Command::Decide(command) => command.run(&mut output),
        Command::Matrix(command) => command.run(&mut output),
        Command::Check(command) => command.run(&mut output),
        Command::Finding(command) => command.run(&mut output),
        Command::Diff(command) => command.run(&mut output),
        Command::Graph(command) => command.run(&mut output),
        Command::Keygen(command) => command.run(&mut output),
        Command::Propose(command) => command.run(&mut output),
        Command::Review(command) => command.run(&mut output),
        Command::Accept(command) => command.run(&mut output),
        Command::Reject(command) => command.run(&mut output),
        Command::Publish(command) => command.run(&mut output),
        Command::Withdraw(command) => command.run(&mut output),
        Command::Versions(command) => command.run(&mut output),
        Command::Search(command) => command.run(&mut output),
        Command::Push(command) => command.run(&mut output),
        Command::Bundle(command) => command.run(&mut output),
        Command::Leave(command) => command.run(&mut output),
        Command::Deprecate(command) => command.run(&mut output),
        Command::Migrate(command) => command.run(&mut output),
        Command::Export(command) => command.run(&mut output),
        Command::Serve(command) => command.run(&mut output),
        Command::Token(command) => command.run(&mut output),
        Command::Upstream(command) => command.run(&mut output),
        Command::Audit(command) => command.run(&mut output),
        Command::Log(command) => command.run(&mut output),
        Command::Undo(command) => command.run(&mut output),
        Command::Redo(command) => command.run(&mut output),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Arguments::command(), "entente", &mut script);
            output.document(&String::from_utf8_lossy(&script));
            Ok(Answer::Yes)
        }
        Command::Manpages { folder } => std::fs::create_dir_all(&folder)
            .and_then(|()| clap_mangen::generate_to(Arguments::command(), &folder))
            .map(|()| Answer::Yes)
            .map_err(|cause| Error::io(&folder, "write the man pages", &cause)),
    };
    output.finish(answer)
}

fn start_log(verbose: u8, command: &Command) {
    let (crates, level) = match (verbose, command) {
        // A gateway has no other way to tell its administrator what fails.
        (0, Command::Serve(_)) => ("entente_gateway", Level::WARN),
        (0, _) => return,
        (1, _) => ("entente", Level::INFO),
        _ => ("entente", Level::DEBUG),
    };
    let subscriber = entente_log::subscriber(crates, level, std::io::stderr);
    if tracing::subscriber::set_global_default(subscriber).is_ok() {
        tracing::info!(version = env!("CARGO_PKG_VERSION"), "started");
    }
}
