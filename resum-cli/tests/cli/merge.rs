use crate::support::Desk;

#[test]
fn shards_merge_to_the_single_runs_bytes() {
    let desk = Desk::new();
    let line = "table rho --precision 3e-3";
    for i in 1..=3 {
        desk.ok(&format!("{line} --shard {i}/3 -o {i}.json"));
    }
    desk.ok(&format!("{line} -o single.json"));
    desk.ok("merge 2.json 3.json 1.json -o merged.json");
    assert!(desk.read("merged.json") == desk.read("single.json"));

    desk.refuses("merge 2.json -o m.json", "missing shards of 3: 1, 3");
    desk.refuses("merge 1.json 2.json 1.json -o m.json", "shard 1 is given twice");
    desk.refuses("merge 1.json t.json 2.json -o m.json", "cannot merge t.json");
    desk.refuses("predict rho --table 1.json", "missing shards");
}
