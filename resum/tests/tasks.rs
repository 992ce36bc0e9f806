//! What only an embedder meets. The program's tests cover the tasks themselves.

use resum::formats::Histogram;
use resum::{
    Band, Builtin, Data, Doubt, Effort, Fitting, Match, Progress, Stored, Storing, Study, Watch,
};
use std::sync::{Arc, OnceLock};

fn thrust() -> Study {
    let study = Study::new(Builtin::Thrust).effort(Effort::Events(1024));
    let table = study.table(None, &Storing::default()).unwrap();
    study.using(Stored::from_bytes(&table.to_bytes().unwrap()).unwrap())
}

#[test]
fn data_from_arrays_give_back_their_coupling_with_typed_warnings() {
    let (mut study, edges) = (thrust(), [0.06, 0.1, 0.15, 0.2]);
    (study.theory.alphas, study.physics.matching) = (0.111, Some(Match::LogR));
    let bins = study.predict_bins(&edges, Band::Without).unwrap().rows;
    let values: Vec<f64> = bins.iter().map(|bin| bin.value.as_ref().unwrap().value).collect();
    let histogram =
        Histogram::from_edges(&edges, &values).unwrap().with_errors(&[0.05; 3]).unwrap();

    let fitted = thrust().fit(&Fitting::new([Data::from(histogram)], 0.0, 1.0)).unwrap();
    assert!((fitted.result.alphas.value - 0.111).abs() < 1e-6);
    let doubts: Vec<_> = fitted.warnings.into_iter().map(|warning| warning.doubt).collect();
    assert_eq!(doubts, [Doubt::FirstOrderOnly, Doubt::NoEnergy(91.1876)]);
}

#[test]
fn the_covariance_of_moments_has_their_errors_on_its_diagonal() {
    let moments = thrust().moments(&[1.0, 2.0], &[0], (0.05, 0.2)).unwrap();
    let [first, second] = [0, 1].map(|i| moments.rows[i].value.error);
    assert!((moments.covariance[0][0].sqrt() / first - 1.0).abs() < 1e-6);
    let correlation = moments.covariance[0][1] / (first * second);
    assert!((0.8..=1.0).contains(&correlation), "{correlation}");
}

#[test]
fn a_stopped_run_leaves_a_file_to_resume_from() {
    let folder = tempfile::tempdir().unwrap();
    let storing = Storing::to(folder.path().join("table.json"));
    let whole = Study::new(Builtin::Thrust).effort(Effort::Events(1 << 18));
    let (mut stopped, handle) = (whole.clone(), Arc::new(OnceLock::<Watch>::new()));
    let stopper = handle.clone();
    stopped.watch = Watch::new(move |progress| {
        if matches!(progress, Progress::Advanced(_, done) if done > 0.0) {
            stopper.get().unwrap().stop();
        }
    });
    handle.set(stopped.watch.clone()).unwrap();

    // On one thread, so that no machine finishes before the first report.
    let pool = rayon::ThreadPoolBuilder::new().num_threads(1).build().unwrap();
    assert!(
        pool.install(|| stopped.table(None, &storing)).unwrap_err().to_string().contains("stopped")
    );
    let partial = folder.path().join("table.json.partial");
    assert!(partial.exists() && !folder.path().join("table.json").exists());
    whole.table(None, &storing).unwrap().table().unwrap();
    assert!(!partial.exists());
}
