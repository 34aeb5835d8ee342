use tauri_build::{AppManifest, Attributes};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    // The page is embedded, so a new build of it needs a new program.
    println!("cargo::rerun-if-changed=../target/ui");
    let manifest = AppManifest::new().commands(&["call", "cancel"]);
    Ok(tauri_build::try_build(Attributes::new().app_manifest(manifest))?)
}
