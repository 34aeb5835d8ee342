//! The workspaces opened last, kept in the user's configuration folder.

use std::error::Error;
use std::fs;
use std::path::{Path, PathBuf};

use entente_core::operations::saving::write_file;
use serde::{Deserialize, Serialize};
use tauri::{AppHandle, Manager};
use ts_rs::TS;

const KEPT: usize = 8;

#[derive(Serialize, Deserialize, TS)]
pub struct Recent {
    pub name: String,
    pub path: PathBuf,
}

/// Newest first, without those that are gone. An unreadable list is an empty one.
pub fn list(app: &AppHandle) -> Vec<Recent> {
    let stored = file(app).ok().and_then(|file| fs::read(file).ok()).unwrap_or_default();
    let mut recent: Vec<Recent> = serde_json::from_slice(&stored).unwrap_or_default();
    recent.retain(|entry| entry.path.is_file());
    recent
}

pub fn remember(app: &AppHandle, name: &str, path: &Path) -> Result<(), Box<dyn Error>> {
    let mut recent = list(app);
    recent.retain(|entry| entry.path != path);
    recent.insert(0, Recent { name: name.to_owned(), path: path.to_owned() });
    recent.truncate(KEPT);
    Ok(write_file(&file(app)?, &serde_json::to_vec_pretty(&recent)?)?)
}

fn file(app: &AppHandle) -> tauri::Result<PathBuf> {
    Ok(app.path().app_config_dir()?.join("recent.json"))
}
