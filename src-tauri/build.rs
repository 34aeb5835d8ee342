use std::error::Error;
use std::path::Path;
use std::process::Command;

use tauri_build::{AppManifest, Attributes};

const PAGE: &str = "../target/ui";

fn main() -> Result<(), Box<dyn Error>> {
    // The page is embedded, so a new build of it needs a new program.
    println!("cargo::rerun-if-changed={PAGE}");
    if !Path::new(PAGE).join("index.html").exists()
        && let Err(cause) = build_page()
    {
        println!(
            "cargo::error=the app's page could not be built: {cause}. Install Node.js 22.12 or later, \
             with npm, and try again. The command line (entente-cli) needs neither."
        );
        return Ok(());
    }
    let manifest = AppManifest::new().commands(&["call", "cancel"]);
    Ok(tauri_build::try_build(Attributes::new().app_manifest(manifest))?)
}

/// For `cargo install` and a plain `cargo build`. Only `make` keeps the page up to date.
fn build_page() -> Result<(), String> {
    if !Path::new("../node_modules/.bin/vite").exists() {
        npm("ci --include=dev --no-audit --no-fund")?;
    }
    npm("exec --no -- vite build ui")
}

fn npm(arguments: &str) -> Result<(), String> {
    let status = Command::new(if cfg!(windows) { "npm.cmd" } else { "npm" })
        .args(arguments.split(' '))
        .current_dir("..")
        // Cargo takes a build script's standard output as instructions.
        .stdout(std::io::stderr())
        .status()
        .map_err(|error| format!("npm cannot be run ({error})"))?;
    if status.success() { Ok(()) } else { Err(format!("`npm {arguments}` failed ({status})")) }
}
