//! The desktop shell: a window, its menu, and thin commands over the core. It decides nothing.

#![cfg_attr(not(debug_assertions), windows_subsystem = "windows")]

#[cfg(test)]
mod bindings;
mod commands;
mod dialogs;
mod failure;
mod job;
mod log_file;
mod menu;
mod menu_action;
mod notice;
mod recent;
mod state;
mod watch;

use tauri::{DragDropEvent, Manager, Window, WindowEvent};

use crate::job::Jobs;
use crate::notice::Notice;
use crate::state::{State, lock};

/// Checks and comparisons make many small values, which the system's allocator is slow to give.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> tauri::Result<()> {
    let state = State::default();
    *lock(&state.offered) = std::env::args_os().skip(1).map(Into::into).collect();
    let app = tauri::Builder::default()
        .plugin(tauri_plugin_dialog::init())
        .plugin(tauri_plugin_window_state::Builder::new().build())
        .manage(state)
        .manage(Jobs::default())
        .manage(commands::Analysis::default())
        .manage(commands::LastCheck::default())
        .setup(|app| {
            menu::install(app.handle())?;
            watch::start(app.handle().clone());
            Ok(())
        })
        .on_menu_event(menu::on_event)
        .on_window_event(on_window_event)
        .invoke_handler(tauri::generate_handler![commands::call, commands::cancel])
        .build(tauri::generate_context!())?;
    // Before the window opens, which may fail.
    log_file::start(app.handle());
    app.run(|_, _| {});
    Ok(())
}

fn on_window_event(window: &Window, event: &WindowEvent) {
    let notice = match event {
        WindowEvent::DragDrop(DragDropEvent::Enter { paths, .. }) => {
            Notice::Dragging { over: !paths.is_empty() }
        }
        WindowEvent::DragDrop(DragDropEvent::Leave) => Notice::Dragging { over: false },
        WindowEvent::DragDrop(DragDropEvent::Drop { paths, .. }) => {
            lock(&window.state::<State>().offered).clone_from(paths);
            Notice::Dropped
        }
        _ => return,
    };
    notice.send(window.app_handle());
}
