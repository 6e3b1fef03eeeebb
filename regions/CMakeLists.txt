unmill_layer(regions unmill::brep)
