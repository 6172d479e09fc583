//! Changing keys.

use dispatch_exercise::files::DataFolder;

use super::Window;

impl Window {
    fn keys_page(&mut self, search: &str) -> &mut Self {
        self.press("Ctrl+,").click("Keys").click("Find an action or a key").type_text(search)
    }
}

#[test]
fn a_changed_key_works_and_is_shown_and_kept_and_the_old_one_does_nothing() {
    let mut window = Window::free_play();
    window.keys_page("answer").click("Key for answer: F2").press("Q").see("Q is needed for typing");
    // The key that is being chosen must not do what it did before.
    window.press("F1").see("“Help” had that key, and now has none");
    assert!(!window.shows("Close help"));
    window.click("The usual key for answer").click("Key for answer: F2").press("Alt+Q").press("Escape");
    window.press("F2");
    assert_eq!(window.centre().state.live_count(), 0);
    window.press("Alt+Q");
    assert_eq!(window.centre().state.live_count(), 1);

    let mut window = window.restart();
    window.keys_page("answer").see("Key for answer: Alt+Q");
    window.click("Use all the usual keys").see("Key for answer: F2");
}

#[test]
fn a_centre_s_keys_are_copied_from_its_settings_file_and_the_help_and_the_coach_follow() {
    let mut window = Window::playing("first-call");
    let theirs = window.file("centre.ron");
    std::fs::write(&theirs, r#"(trainee: "Someone Else", keys: {"answer": "shift+f12", "purpel": "F4"})"#)
        .unwrap();
    window
        .keys_page("")
        .fill("Copy keys from: path", &theirs)
        .see("there is no such command")
        .press("Escape");
    window.pass(1.1).see("Press Shift+F12 to answer it");
    window.press("F1").see("Shift+F12");
    let settings = DataFolder::new(Some(window.folder.path().into())).load_settings().0;
    assert_eq!((settings.keys["answer"].as_str(), settings.trainee.as_str()), ("shift+f12", ""));
}
