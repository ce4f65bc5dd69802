"""The look and the wording that every medium shares."""
