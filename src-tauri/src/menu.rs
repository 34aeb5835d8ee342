//! The native menu. Its items only name an action, which the page carries out.

use tauri::menu::{AboutMetadata, Menu, MenuEvent, MenuItem, Submenu, SubmenuBuilder};
use tauri::{AppHandle, Manager, Wry};

use crate::menu_action::{MenuAction, PlaceId};
use crate::notice::Notice;
use crate::{log_file, recent};

/// In the sidebar's order, which gives each its number.
const PLACES: &[(PlaceId, &str)] = &[
    (PlaceId::Overview, "&Overview"),
    (PlaceId::Attributes, "&Attributes"),
    (PlaceId::Domains, "&Domains"),
    (PlaceId::Mappings, "&Mappings"),
    (PlaceId::Services, "&Services"),
    (PlaceId::Graphs, "&Graphs"),
    (PlaceId::Access, "A&ccess"),
    (PlaceId::Negotiation, "&Negotiation"),
    (PlaceId::Registry, "&Registry"),
    (PlaceId::History, "&History"),
    (PlaceId::Gateway, "Gate&way"),
];

const QUIT: &str = "quit";
const OPEN_LOG: &str = "open-log";

/// The submenu whose items change.
struct RecentMenu(Submenu<Wry>);

pub fn install(app: &AppHandle) -> tauri::Result<()> {
    let item = |action, text, keys| item(app, &action, text, keys);
    let recent = Submenu::new(app, "Open &Recent", true)?;
    let file = SubmenuBuilder::new(app, "&File")
        .item(&item(MenuAction::New, "&New Federation…", Some("CmdOrCtrl+N"))?)
        .item(&item(MenuAction::Open, "&Open…", Some("CmdOrCtrl+O"))?)
        .item(&recent)
        .separator()
        .item(&item(MenuAction::Import, "&Import…", Some("CmdOrCtrl+Shift+A"))?)
        .item(&item(MenuAction::ExportTables, "Export &Tables…", None)?)
        .separator()
        .item(&item(MenuAction::FetchContracts, "Fetc&h Contracts…", None)?)
        .item(&item(MenuAction::AddContracts, "&Add Contracts…", Some("CmdOrCtrl+I"))?)
        .item(&item(MenuAction::AddFolder, "Add a &Folder of Contracts…", None)?)
        .item(&item(
            MenuAction::OpenProposal,
            "Open a &Partner's File…",
            Some("CmdOrCtrl+Shift+O"),
        )?)
        .item(&item(MenuAction::Export, "&Export Description…", Some("CmdOrCtrl+E"))?)
        .separator()
        .item(&item(MenuAction::Close, "&Close Federation", Some("CmdOrCtrl+W"))?)
        .item(&MenuItem::with_id(app, QUIT, "&Quit", true, Some("CmdOrCtrl+Q"))?)
        .build()?;
    let edit = SubmenuBuilder::new(app, "&Edit")
        .item(&item(MenuAction::Undo, "&Undo", Some("CmdOrCtrl+Z"))?)
        .item(&item(MenuAction::Redo, "&Redo", Some("CmdOrCtrl+Shift+Z"))?)
        .separator()
        .cut()
        .copy()
        .paste()
        .select_all()
        .separator()
        .item(&item(MenuAction::Settings, "Federation &Settings…", Some("CmdOrCtrl+,"))?)
        .build()?;
    let go = SubmenuBuilder::new(app, "&Go")
        .item(&item(MenuAction::Find, "&Find Anything…", Some("CmdOrCtrl+K"))?)
        .item(&item(MenuAction::Problems, "&Problems", Some("CmdOrCtrl+Shift+M"))?)
        .separator()
        .build()?;
    for (number, &(place, text)) in (1..).zip(PLACES) {
        let keys = (number <= 10).then(|| format!("CmdOrCtrl+{}", number % 10));
        go.append(&self::item(app, &MenuAction::Go(place), text, keys.as_deref())?)?;
    }
    let about = AboutMetadata {
        name: Some("Entente".into()),
        version: Some(env!("CARGO_PKG_VERSION").into()),
        license: Some(env!("CARGO_PKG_LICENSE").into()),
        icon: app.default_window_icon().cloned(),
        ..AboutMetadata::default()
    };
    let help = SubmenuBuilder::new(app, "&Help")
        .text(OPEN_LOG, "Open the &Log")
        .about(Some(about))
        .build()?;

    app.set_menu(Menu::with_items(app, &[&file, &edit, &go, &help])?)?;
    app.manage(RecentMenu(recent));
    list_recent(app)
}

pub fn list_recent(app: &AppHandle) -> tauri::Result<()> {
    let menu = &app.state::<RecentMenu>().inner().0;
    while menu.remove_at(0)?.is_some() {}
    let recent = recent::list(app);
    menu.set_enabled(!recent.is_empty())?;
    for entry in recent {
        // A single ampersand would mark a mnemonic.
        let text = entry.path.display().to_string().replace('&', "&&");
        menu.append(&item(app, &MenuAction::OpenRecent(entry.path), &text, None)?)?;
    }
    Ok(())
}

pub fn on_event(app: &AppHandle, event: MenuEvent) {
    if event.id() == QUIT {
        app.exit(0);
    } else if event.id() == OPEN_LOG {
        log_file::show(app.clone());
    } else if let Ok(action) = serde_json::from_str(event.id().as_ref()) {
        Notice::Menu { action }.send(app);
    }
}

/// An item's id is its action, as JSON.
fn item(
    app: &AppHandle,
    action: &MenuAction,
    text: &str,
    keys: Option<&str>,
) -> tauri::Result<MenuItem<Wry>> {
    MenuItem::with_id(app, serde_json::to_string(action)?, text, true, keys)
}
