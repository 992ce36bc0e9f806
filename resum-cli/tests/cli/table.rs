use crate::support::Desk;
use resum_predict::mc::Run;
use std::process::Stdio;
use std::time::Duration;

#[test]
fn a_killed_run_resumes_to_the_same_bytes() {
    let desk = Desk::new();
    let partial = desk.0.path().join("killed.json.partial");
    // Doubled until a run lasts long enough to be killed after it has saved some progress.
    let line =
        (17..).map(|log2| format!("table bw --events {} --threads 1", 1 << log2)).find(|line| {
            let mut run = desk
                .command(&format!("{line} -o killed.json"))
                .stdout(Stdio::null())
                .spawn()
                .unwrap();
            while run.try_wait().unwrap().is_none()
                && !Run::load(&partial).is_ok_and(|saved| saved.progress() > 0.0)
            {
                std::thread::sleep(Duration::from_millis(20));
            }
            run.kill().unwrap();
            run.wait().unwrap();
            partial.exists()
        });
    let line = line.unwrap().replace("--threads 1", "");
    desk.refuses(&format!("{line} --seed 2 -o killed.json"), "the seed differs");
    assert!(desk.ok(&format!("{line} -o killed.json")).1.contains("resuming"));
    desk.ok(&format!("{line} -o whole.json"));
    assert!(desk.read("killed.json") == desk.read("whole.json") && !partial.exists());
}

#[test]
fn nothing_but_a_table_is_overwritten_or_read() {
    let desk = Desk::new();
    desk.write("notes.txt", "precious");
    desk.refuses("table thrust -o notes.txt", "not a resum table");
    desk.refuses("predict thrust --table notes.txt", "not a resum table");
    assert_eq!(desk.read("notes.txt"), "precious");
    desk.refuses("table thrust --events 64 -o missing/t.json", "missing/t.json");
    desk.write("cut.json", &desk.read("t.json")[..5000]);
    desk.refuses("predict thrust --table cut.json", "truncated");
    desk.refuses("table thrust -o s.json --shard 0/2", "from 1");
}
