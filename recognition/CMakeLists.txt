unmill_layer(recognition unmill::regions)
