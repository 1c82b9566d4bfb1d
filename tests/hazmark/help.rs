use std::collections::BTreeSet;

use crate::run::Desk;

fn commands(help: &str) -> Vec<&str> {
    let listed = help.lines().skip_while(|line| *line != "Commands:").skip(1).take_while(|line| !line.is_empty());
    listed.filter_map(|line| line.split_whitespace().next()).filter(|name| *name != "help").collect()
}

#[test]
fn every_command_has_an_example_and_each_example_runs() {
    let desk = Desk::new();
    let overview = desk.ok("--help").out;
    let examples = |help: &str| -> Vec<String> {
        help.lines().filter_map(|line| line.strip_prefix("  hazmark ")).map(|rest| format!("hazmark {rest}")).collect()
    };
    let mut shown = BTreeSet::from_iter(examples(&overview));
    assert!(commands(&overview).len() > 15);
    for name in commands(&overview) {
        let own = examples(&desk.ok(&format!("{name} --help")).out);
        assert!(!own.is_empty(), "{name} has no example");
        shown.extend(own);
    }

    desk.write("company-signs/W012.svg", include_str!("../../symbols/W001.svg"));
    for line in include_str!("../../src/cli/examples.txt").lines() {
        assert!(shown.remove(line), "no help shows {line}");
        let outcome = desk.shell(&[], line);
        match line.split(' ').nth(1).unwrap() {
            "conveyor.psi" | "review" => outcome.is_refusal("window"),
            "check" | "reach" => assert!((0..2).contains(&outcome.code), "{line}: {}", outcome.messages),
            _ => assert_eq!(outcome.code, 0, "{line}: {}", outcome.messages),
        }
    }
}

#[test]
fn bash_completes_commands_and_formats() {
    let complete = |before: &str, word: &str| {
        let last = before.rsplit(' ').next().unwrap();
        let script = format!(
            "eval \"$(hazmark completions bash)\"; COMP_WORDS=({before} {word}); COMP_CWORD=$((${{#COMP_WORDS[@]}} - 1))
            _hazmark hazmark {word} {last}; echo ${{COMPREPLY[@]}}"
        );
        Desk::new().shell(&[], &script).out
    };
    assert_eq!(complete("hazmark", "exp"), "export\n");
    assert_eq!(complete("hazmark export p.psi --to", "doc"), "docx\n");
}
