use super::*;

const VERIFY: &str = "bundle verify changed.zip --cert federation/cert.pem";

#[test]
fn a_bundle_verifies_however_it_is_packed_and_only_for_its_signer() {
    let sandbox = federation();
    let mut files = unzip(&sandbox, "one.zip");
    files.insert("contracts/".into(), Vec::new());
    sandbox.write("changed.zip", zipped(&files));
    assert_eq!(sandbox.json(VERIFY, 0)["bundle"]["services"][0], "IUG/HelloService");
    let other = sandbox.run("bundle verify one.zip --cert member/cert.pem", 1);
    assert_has(&other.stderr, "one.zip: this bundle has another signer");
}

#[test]
fn a_bundle_that_a_file_manager_zipped_again_verifies() {
    let sandbox = federation();
    let whole = unzip(&sandbox, "one.zip");
    for (top, separator) in [("one/", "/"), ("", "/"), ("one 2/one/", "\\")] {
        let inside = whole.iter().map(|(path, bytes)| (format!("{top}{path}"), bytes.clone()));
        let litter = ["__MACOSX/one/._manifest.xml", ".DS_Store", "one/contracts/Thumbs.db"];
        let all = inside.chain(litter.map(|path| (path.to_owned(), b"x".to_vec())));
        let mut files: Files = all.map(|(path, it)| (path.replace('/', separator), it)).collect();
        sandbox.write("changed.zip", zipped(&files));
        assert_eq!(sandbox.json(VERIFY, 0)["verified"], true);
        assert!(entente_core::io::files::is_bundle(&sandbox.path("changed.zip")));
        files.insert("beside.html".into(), b"x".to_vec());
        sandbox.write("changed.zip", zipped(&files));
        sandbox.run(VERIFY, 1);
    }
}

#[test]
fn every_changed_or_missing_file_fails() {
    let sandbox = federation();
    let files = unzip(&sandbox, "one.zip");
    for path in files.keys() {
        let mut changed = files.clone();
        changed.insert(
            path.clone(),
            ["http://", "ICV", "IUG"]
                .iter()
                .fold(text_of(&files, path), |text, word| {
                    text.replacen(word, &format!("{word}x"), 1)
                })
                .into(),
        );
        sandbox.write("changed.zip", zipped(&changed));
        assert_has(&sandbox.run(VERIFY, 1).stderr, path);
        changed.remove(path);
        sandbox.write("changed.zip", zipped(&changed));
        assert_has(&sandbox.run(VERIFY, 1).stderr, path);
    }
}

#[test]
fn added_files_and_paths_that_leave_it_fail_and_nothing_is_imported() {
    let sandbox = federation();
    sandbox.run("init member.entente", 0);
    let leaves = "leads out of it";
    for (path, why) in [
        ("extra.txt", "`extra.txt` was added"),
        ("../x", leaves),
        ("/x", leaves),
        ("a\\..\\..\\x", leaves),
        ("C:x", leaves),
    ] {
        let mut files = unzip(&sandbox, "one.zip");
        files.insert(path.into(), b"x".to_vec());
        sandbox.write("changed.zip", zipped(&files));
        assert_has(&sandbox.run(VERIFY, 1).stderr, why);
        sandbox.run("bundle import member.entente changed.zip --cert federation/cert.pem", 1);
    }
    assert_eq!(sandbox.run("log member.entente", 0).stdout.lines().count(), 1);
}

#[test]
fn a_second_file_of_the_same_name_fails() {
    let sandbox = federation();
    let mut files = unzip(&sandbox, "one.zip");
    files.insert("Index.html".into(), b"another page".to_vec());
    let mut bytes = zipped(&files);
    while let Some(at) = bytes.windows(10).position(|name| name == b"Index.html") {
        bytes[at] = b'i';
    }
    sandbox.write("changed.zip", bytes);
    assert_has(&sandbox.run(VERIFY, 1).stderr, "two files of the same name");
}

#[test]
fn what_is_no_usable_bundle_is_called_what_it_is() {
    let sandbox = federation();
    let mut files = unzip(&sandbox, "one.zip");
    let newer = text_of(&files, "manifest.xml").replace("format=\"1\"", "format=\"2\"");
    files.insert("manifest.xml".into(), newer.into());
    let whole = std::fs::read(sandbox.path("one.zip")).unwrap();
    let bomb = Files::from([("zeros".into(), vec![0; 65 << 20])]);
    for (bytes, why) in [
        (zipped(&files), "Update Entente"),
        (whole[..whole.len() / 2].to_vec(), "is cut short"),
        (b"<html>Sign in</html>".to_vec(), "not a bundle"),
        (zipped(&bomb), "64 MiB in one"),
    ] {
        sandbox.write("changed.zip", bytes);
        let stderr = sandbox.run(VERIFY, 2).stderr;
        assert_has(&stderr, "changed.zip");
        assert_has(&stderr, why);
    }
}

#[test]
fn a_bundle_of_the_first_format_imports() {
    let (sandbox, folder) =
        (Sandbox::new(), concat!(env!("CARGO_MANIFEST_DIR"), "/../../../fixtures/formats/3"));
    sandbox.run("init member.entente", 0);
    let [zip, certificate] =
        ["bundle.zip", "bundle-cert.pem"].map(|name| format!("{folder}/{name}"));
    sandbox.run_with("bundle import member.entente", &[&zip, "--cert", &certificate], 0);
    assert_has(
        &sandbox.run("promote member.entente IUG/HelloService", 0).stdout,
        "IUG/HelloService",
    );
}
