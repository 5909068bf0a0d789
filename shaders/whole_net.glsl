// The patch mathematics' view of the record's net, as it is stored.

ControlPoint net_point(int i, int j) {
    return entry_point(record.net, j * (record.degrees.x + 1) + i);
}

float net_weight(int i, int j) {
    return net_entry_weight(j * (record.degrees.x + 1) + i);
}
