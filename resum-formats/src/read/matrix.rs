//! Square matrices in plain tables.

use std::path::Path;

use super::grid::{self, Grid};
use super::{ReadError, ReadErrorKind, source};

/// A square matrix of finite numbers, in the file's order. See [`Bin::row`](crate::Bin::row).
#[derive(Debug, Clone, PartialEq)]
pub struct Matrix {
    rows: Vec<Vec<f64>>,
}

impl Matrix {
    /// Reads a file.
    pub fn read(path: impl AsRef<Path>) -> Result<Self, ReadError> {
        source::read(path.as_ref(), Self::parse)
    }

    /// Reads the contents of a file. Symmetry and positivity are left to the caller.
    pub fn parse(bytes: &[u8]) -> Result<Self, ReadError> {
        let grid = Grid::new(&source::text(bytes)?, |_, _| false)?;
        let columns: Vec<_> = (0..grid.width).collect();
        grid::check_decimal_marks(&grid.rows, &columns)?;
        let rows = grid
            .rows
            .iter()
            .map(|row| columns.iter().map(|&c| row.finite(c, "an entry of the matrix")).collect())
            .collect::<Result<Vec<_>, _>>()?;
        if rows.len() != grid.width {
            return Err(ReadErrorKind::NotSquare(rows.len(), grid.width).into());
        }
        Ok(Self { rows })
    }

    /// The rows. Each has as many entries as there are rows.
    pub fn rows(&self) -> &[Vec<f64>] {
        &self.rows
    }
}
