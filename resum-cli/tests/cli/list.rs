use crate::support::Desk;

#[test]
fn the_catalogue_is_listed_in_every_format() {
    let desk = Desk::new();
    let text = desk.ok("list").0;
    assert!(
        ["angularity:X", "lund-sum:B", "for s in lund("].iter().all(|words| text.contains(words))
    );
    assert!(!text.contains("Pythia") && !text.contains("FastJet"));
    let list = desk.csv("list");
    assert_eq!((list.rows.len(), list.number(list.named("c-parameter"), "d")), (15, 6.0));
    let json: serde_json::Value = serde_json::from_str(&desk.ok("list --format json").0).unwrap();
    assert_eq!(json["rows"][0]["name"], "thrust");
    desk.refuses("list --format yoda", "only predict and compare");
}

#[test]
fn a_closed_pipe_is_no_error() {
    let desk = Desk::new();
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let output = desk.command("list").stdout(writer).output().unwrap();
    assert!(output.status.success() && output.stderr.is_empty());
}
