//! Narrows down where the thrust axis of many particles can lie, by branch and bound.
//!
//! The directions are cut into cells. Within a cell most particles keep their side, which bounds
//! Σ|p·n| there. A cell that cannot beat the best direction so far is dropped, and the others are
//! quartered until few particles in them can change sides.

use resum_kinematics::ThreeVector;

/// The directions whose angle to the unit vector `centre` has a sine of `reach` or less.
#[derive(Clone, Copy)]
pub(super) struct Cap {
    pub centre: ThreeVector,
    pub reach: f64,
}

/// A particle's direction, and its |p|.
pub(super) type Ray = (ThreeVector, f64);

/// Covers the rounding of a sum over the particles.
const MARGIN: f64 = 1e-11;

/// Below this, `f64` cannot tell the cells apart by their bounds.
const SMALLEST_CELL: f64 = 1e-7;

/// A square on a face of the cube about the unit sphere.
struct Cell {
    middle: ThreeVector,
    /// From the middle to two adjacent edges.
    half_sides: [ThreeVector; 2],
    /// Σ ±p of the particles that keep their side.
    settled: ThreeVector,
    open: Vec<Ray>,
}

impl Cell {
    fn cap(&self) -> Cap {
        let distance = self.middle.norm();
        let half_diagonal = (self.half_sides[0] + self.half_sides[1]).norm();
        Cap { centre: self.middle * distance.recip(), reach: half_diagonal / distance + 1e-14 }
    }

    fn quarters(&self) -> [Self; 4] {
        let [u, v] = self.half_sides.map(|side| side * 0.5);
        [u + v, u - v, v - u, -u - v].map(|shift| {
            let (middle, settled) = (self.middle + shift, self.settled);
            let mut quarter = Self { middle, half_sides: [u, v], settled, open: Vec::new() };
            let Cap { centre, reach } = quarter.cap();
            for &(direction, size) in &self.open {
                match direction.dot(centre) {
                    cos if cos.abs() > reach => quarter.settled += direction * size.copysign(cos),
                    _ => quarter.open.push((direction, size)),
                }
            }
            quarter
        })
    }

    /// A value of Σ|p·n| that some direction reaches, and one that none in the cell exceeds.
    fn bounds(&self) -> (f64, f64) {
        let Cap { centre, reach } = self.cap();
        let (mut sum, mut open_share) = (self.settled, 0.0);
        for &(direction, size) in &self.open {
            let cos = direction.dot(centre);
            sum += direction * size.copysign(cos);
            open_share += size * (cos.abs() + reach);
        }
        let (along, across) = (self.settled.dot(centre), self.settled.cross(centre).norm());
        let length = self.settled.norm();
        let settled_share = if across <= reach * length {
            length
        } else {
            along * (1.0 - reach * reach).sqrt() + across * reach
        };
        (sum.norm(), settled_share + open_share)
    }
}

/// Caps of which one holds the thrust axis. In each, no more than `few` particles can change sides,
/// unless more are perpendicular to one direction.
pub(super) fn candidates(rays: &[Ray], few: usize) -> Vec<Cap> {
    let [x, y, z] = [(1.0, 0.0, 0.0), (0.0, 1.0, 0.0), (0.0, 0.0, 1.0)]
        .map(|(x, y, z)| ThreeVector::new(x, y, z));
    // An axis has no sign, so three faces are enough.
    let mut cells =
        Vec::from([(x, [y, z]), (y, [z, x]), (z, [x, y])].map(|(middle, half_sides)| Cell {
            middle,
            half_sides,
            settled: ThreeVector::zero(),
            open: rays.to_vec(),
        }));
    let (mut best, mut finished) = (0.0_f64, Vec::new());
    while !cells.is_empty() {
        let mut quarters = Vec::new();
        for quarter in cells.iter().flat_map(Cell::quarters) {
            let (reached, limit) = quarter.bounds();
            best = best.max(reached * (1.0 - MARGIN));
            if limit >= best {
                quarters.push((quarter, limit));
            }
        }
        cells.clear();
        for (cell, limit) in quarters.into_iter().filter(|(_, limit)| *limit >= best) {
            let cap = cell.cap();
            if cell.open.len() <= few || cap.reach < SMALLEST_CELL {
                finished.push((cap, limit));
            } else {
                cells.push(cell);
            }
        }
    }
    finished.into_iter().filter(|(_, limit)| *limit >= best).map(|(cap, _)| cap).collect()
}
