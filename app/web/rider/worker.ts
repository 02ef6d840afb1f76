import { keepFiles } from "../shared/offline";

keepFiles("microtransit.rider", "../ride");
