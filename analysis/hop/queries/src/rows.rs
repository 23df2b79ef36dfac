//! Many short lists in two allocations.

#[derive(Debug, PartialEq, Eq, salsa::SalsaValue)]
pub(crate) struct Rows<T> {
    items: Vec<T>,
    /// Where each row starts, and then where the last one ends.
    bounds: Vec<usize>,
}

impl<T> Rows<T> {
    pub(crate) fn of(&self, number: u32) -> &[T] {
        &self.items[self.bounds[number as usize]..self.bounds[number as usize + 1]]
    }
}

impl<T, Row: IntoIterator<Item = T>> FromIterator<Row> for Rows<T> {
    fn from_iter<I: IntoIterator<Item = Row>>(rows: I) -> Self {
        let (mut items, mut bounds) = (Vec::new(), vec![0]);
        for row in rows {
            items.extend(row);
            bounds.push(items.len());
        }
        Self { items, bounds }
    }
}
